import { type ExecutionContext, Injectable, UnauthorizedException } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { AuthGuard } from '@nestjs/passport';
import { Admission } from '@rolebook/credentials';
import { Access, type Request } from '@rolebook/web';
import { type Presented, presentedIn } from './strategies/presented.js';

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
    const request = context.getArgByIndex<Request>(0);
    // V8 keeps whatever Passport's callbacks can reach until its next full collection. Handing
    // them the whole request would make that the fate of every request.
    const presented: Presented & Pick<Request, 'user'> = presentedIn(request);
    await super.canActivate(new ExecutionContextHost([presented]));
    request.user = await this.admission.admit(presented.user);
    if (!request.user) throw new UnauthorizedException();
    return true;
  }
}
