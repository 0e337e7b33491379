import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { AuthGuard } from '@nestjs/passport';
import { Access } from './access.decorators.js';

/** Finds out who is calling, on every route that is not public. */
@Injectable()
export class AuthenticationGuard extends AuthGuard(['basic', 'bearer', 'session']) {
  constructor(private readonly reflector: Reflector) {
    super();
  }

  override canActivate(context: ExecutionContext): ReturnType<CanActivate['canActivate']> {
    return (
      this.reflector.get(Access, context.getHandler()) === 'public' || super.canActivate(context)
    );
  }
}
