// Each of these declares who may use a route, to the guards and in the OpenAPI document.
import { applyDecorators } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiBasicAuth, ApiBearerAuth, ApiExtension } from '@nestjs/swagger';
import { type Actor, type Decision, type Permission, policy } from '@rolebook/directory';

/** `userId` is the route's `:id`. What depends on the target's state is left to the services. */
type Rule = (actor: Actor, userId: number) => Decision;

export const Access = Reflector.createDecorator<Rule | 'public'>();

/** Marks a route as open to someone who must first set up a second factor. */
export const WhileEnrolling = Reflector.createDecorator<true>();

/** Marks a POST that only reads, so that a read-only token may send it. */
export const ChangesNothing = Reflector.createDecorator<true>();

export function Public(): MethodDecorator {
  return applyDecorators(Access('public'), ApiExtension('x-access', 'anyone'));
}

export function SignedIn(): MethodDecorator {
  return Restricted('anyone signed in', () => ({ allowed: true }));
}

export function Requires(permission: Permission): MethodDecorator {
  return Restricted(permission, (actor) => policy.hold(actor, permission));
}

export function SelfOr(permission: Permission): MethodDecorator {
  return Restricted(`the user, or ${permission}`, (actor, userId) =>
    policy.beSelfOrHold(actor, userId, permission),
  );
}

export function AdminOnly(): MethodDecorator {
  return Restricted('ADMIN', policy.beAdmin);
}

export function Restricted(who: string, rule: Rule): MethodDecorator {
  return applyDecorators(
    Access(rule),
    ApiExtension('x-access', who),
    ApiBasicAuth(),
    ApiBearerAuth(),
  );
}
