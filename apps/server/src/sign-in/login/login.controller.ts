import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  codeInput,
  CodeVerifier,
  PasswordVerifier,
  PendingSignIns,
  type Proof,
} from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import {
  Caller,
  PageRenderer,
  Public,
  readInput,
  type Request,
  SignedIn,
  WhileEnrolling,
  visitorOf,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LoginFlow, pendingIn } from './login-flow.js';
import { loginForm, LoginPage } from './login.page.js';

type Answer = Promise<string | undefined>;

@Controller()
@ApiExcludeController()
export class LoginController {
  constructor(
    private readonly passwords: PasswordVerifier,
    private readonly codes: CodeVerifier,
    private readonly pending: PendingSignIns,
    private readonly flow: LoginFlow,
    private readonly page: LoginPage,
    private readonly pages: PageRenderer,
  ) {}

  @Get('login')
  @Public()
  passwordForm(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Answer {
    return this.flow.begin(request, reply);
  }

  @Post('login')
  @Public()
  withPassword(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Answer {
    const prove = async (): Promise<Proof> => {
      const { username, password } = await readInput(request, loginForm);
      return this.passwords.prove(username, password, visitorOf(request));
    };
    return this.flow.take(prove, () => this.flow.firstView(request), request, reply);
  }

  @Get('login/verify')
  @Public()
  async codeForm(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Answer {
    const user = await this.pending.find(pendingIn(request));
    if (!user) return this.flow.restart(request, reply);
    return this.pages.render(
      await this.page.askForSecondFactor(request.query, user),
      request,
      reply,
    );
  }

  @Post('login/verify')
  @Public()
  withCode(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Answer {
    const prove = async (): Promise<Proof> => {
      const { code } = await readInput(request, codeInput);
      return this.codes.prove(
        await this.pending.find(pendingIn(request)),
        code,
        visitorOf(request),
      );
    };
    return this.flow.take(prove, () => this.flow.presentView(request), request, reply);
  }

  @Get('login/enrol')
  @SignedIn()
  @WhileEnrolling(true)
  enrol(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): void {
    this.flow.setAside(`/users/${user.id}/factors`, request, reply);
  }

  @Get('login/continue')
  @SignedIn()
  resume(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): void {
    this.flow.resume(request, reply);
  }

  @Post('logout')
  @SignedIn()
  @WhileEnrolling(true)
  signOut(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    return this.flow.signOut(user, request, reply);
  }
}
