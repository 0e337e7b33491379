import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  type Browser,
  BrowserSignIn,
  passkeyAnswer,
  PasskeyVerifier,
  PendingSignIns,
  type SignInStep,
} from '@rolebook/credentials';
import { Public, readInput, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LoginFlow, pendingIn } from '../login/login-flow.js';

/** `/login/verify/…` follows a password; `/login/…` stands alone, whatever is half done. */
@Controller(['login/passkey', 'login/verify/passkey'])
@ApiExcludeController()
export class PasskeyLoginController {
  constructor(
    private readonly signIn: BrowserSignIn,
    private readonly passkeys: PasskeyVerifier,
    private readonly pending: PendingSignIns,
    private readonly flow: LoginFlow,
  ) {}

  @Post('options')
  @Public()
  @HttpCode(200)
  async options(@Req() request: Request): Promise<object> {
    return this.passkeys.options(await this.pending.find(followedIn(request)));
  }

  @Post()
  @Public()
  withPasskey(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string | undefined> {
    const step = async (browser: Browser): Promise<SignInStep> =>
      this.signIn.withPasskey(
        followedIn(request),
        (await readInput(request, passkeyAnswer)).credential,
        browser,
      );
    return this.flow.take(step, () => this.flow.presentView(request), request, reply);
  }
}

function followedIn(request: Request): string | undefined {
  return request.url.startsWith('/login/verify/') ? pendingIn(request) : undefined;
}
