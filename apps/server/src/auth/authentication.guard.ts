import { type ExecutionContext, Injectable, UnauthorizedException } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { AuthGuard } from '@nestjs/passport';
import { Admission } from '@rolebook/credentials';
import { Access, type Request } from '@rolebook/web';

/** Finds out who is calling, on every route that is not public. */
@Injectable()
export class AuthenticationGuard extends AuthGuard(['basic', 'bearer', 'session']) {
  constructor(
    private readonly reflector: Reflector,
    private readonly admission: Admission,
  ) {
    super();
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    if (this.reflector.get(Access, context.getHandler()) === 'public') return true;
    await super.canActivate(context);
    const request = context.switchToHttp().getRequest<Request>();
    request.user = await this.admission.admit(request.user);
    if (!request.user) throw new UnauthorizedException();
    return true;
  }
}
