import { Reflector } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { systemActor } from '@rolebook/directory';
import { AdminOnly } from '@rolebook/web';
import { AccessGuard } from './access.guard.js';

class Routes {
  undeclared() {}

  @AdminOnly()
  declared() {}
}

function admitsAdmin(handler) {
  const request = { method: 'GET', params: {}, user: systemActor('command') };
  return new AccessGuard(new Reflector()).canActivate(
    new ExecutionContextHost([request], Routes, Routes.prototype[handler]),
  );
}

test('a route that declares no rule is closed, even to an admin', () => {
  expect(admitsAdmin('declared')).toBe(true);
  expect(() => admitsAdmin('undeclared')).toThrow('closed');
});
