import { Controller, Get, HttpStatus, Post, Query, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { SessionKeeper, SignInService } from '@rolebook/credentials';
import { parse, Refusal, Throttled, type UserDetails } from '@rolebook/directory';
import { fieldsOf } from '@rolebook/hypermedia';
import {
  BaseUrl,
  Caller,
  cookieIn,
  Cookies,
  PageRenderer,
  Public,
  readBody,
  type Request,
  SignedIn,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { loginForm, loginView, returnPathOf } from './login.page.js';

@Controller()
@ApiExcludeController()
export class LoginController {
  constructor(
    private readonly signIns: SignInService,
    private readonly sessions: SessionKeeper,
    private readonly baseUrl: BaseUrl,
    private readonly cookies: Cookies,
    private readonly pages: PageRenderer,
  ) {}

  @Get('login')
  @Public()
  form(
    @Query('next') next: unknown,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): string {
    return this.pages.render(loginView(next), request, reply);
  }

  @Post('login')
  @Public()
  async signIn(
    @Query('next') next: unknown,
    @Req() request: Request,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    try {
      const { username, password } = parse(loginForm, await readBody(request, fieldsOf(loginForm)));
      const session = cookieIn(request.headers.cookie, 'rolebook_session');
      const secret = await this.signIns.withForm(username, password, {
        address: request.ip,
        userAgent: request.headers['user-agent'],
        session,
      });
      if (!secret) throw new Refusal('invalid', 'The username or password is wrong.');
      this.cookies.set(request, reply, 'rolebook_session', secret);
      reply.redirect(this.baseUrl.of(request) + returnPathOf(next), HttpStatus.SEE_OTHER);
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Throttled)) throw error;
      reply.send(this.pages.renderRefused(loginView(next), error, request, reply));
    }
  }

  @Post('logout')
  @SignedIn()
  async signOut(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.sessions.end(user);
    this.cookies.clear(request, reply, 'rolebook_session');
    this.pages.redirect('/login', { text: 'You have signed out.' }, request, reply);
    reply.send();
  }
}
