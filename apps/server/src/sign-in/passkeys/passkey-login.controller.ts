import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { passkeyAnswer, PasskeyVerifier, PendingSignIns, type Proof } from '@rolebook/credentials';
import { Public, readInput, type Request, visitorOf } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LoginFlow, pendingIn } from '../login/login-flow.js';

/** `/login/verify/…` follows a first step; `/login/…` stands alone, whatever is half done. */
@Controller(['login/passkey', 'login/verify/passkey'])
@ApiExcludeController()
export class PasskeyLoginController {
  constructor(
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
    const prove = async (): Promise<Proof> => {
      const { credential } = await readInput(request, passkeyAnswer);
      return this.passkeys.prove(
        credential,
        visitorOf(request),
        await this.pending.find(followedIn(request)),
      );
    };
    return this.flow.take(prove, () => this.flow.presentView(request), request, reply);
  }
}

function followedIn(request: Request): string | undefined {
  return request.url.startsWith('/login/verify/') ? pendingIn(request) : undefined;
}
