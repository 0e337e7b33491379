import { type CanActivate, type ExecutionContext, HttpStatus, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { enforce, policy } from '@rolebook/directory';
import {
  Access,
  ChangesNothing,
  Detour,
  HttpRefusal,
  isSafeMethod,
  type Request,
  WhileEnrolling,
} from '@rolebook/web';

/** Applies the route's rule. A route that declares none is closed, even to admins. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const rule = this.reflector.get(Access, context.getHandler());
    if (rule === 'public') return true;
    const { user, params, method } = context.switchToHttp().getRequest<Request>();
    if (!rule || !user) throw new HttpRefusal(HttpStatus.FORBIDDEN, { code: 'route-closed' });
    const enrolment = policy.beEnrolled(user);
    if (
      !enrolment.allowed &&
      !this.reflector.getAllAndOverride(WhileEnrolling, [context.getHandler(), context.getClass()])
    ) {
      throw new Detour(enrolment.reason, '/login/enrol');
    }
    enforce(rule(user, Number(params.id)));
    if (!isSafeMethod(method) && !this.reflector.get(ChangesNothing, context.getHandler()))
      enforce(policy.write(user));
    return true;
  }
}
