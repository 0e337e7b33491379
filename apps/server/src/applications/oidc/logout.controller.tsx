import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { UserDetails } from '@rolebook/directory';
import { withQuery } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { ActionButton, Link, PageRenderer, Public, type Request, translated } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LoginFlow } from '../../sign-in/login/login-flow.js';
import { SessionCookie } from '../../sign-in/login/session-cookie.js';
import { type LogoutRequest, LogoutRequests } from './logout-requests.js';
import { LOGOUT_PATH } from './oidc-paths.js';

const NOT_RETURNED = translatable(
  'You have signed out. You cannot be sent back to the application, because an admin has not registered the address that it gave (post_logout_redirect_uri).',
);

/** Signs someone out of Rolebook because an application asks. Any site can, so it needs proof or a click. */
@Controller(LOGOUT_PATH)
@ApiExcludeController()
export class LogoutController {
  constructor(
    private readonly requests: LogoutRequests,
    private readonly sessionCookie: SessionCookie,
    private readonly flow: LoginFlow,
    private readonly pages: PageRenderer,
  ) {}

  @Get()
  @Public()
  async ask(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string | undefined> {
    const logout = await this.requests.read(request.query);
    const user = await this.sessionCookie.userOf(request.headers.cookie);
    if (!user || user.id === logout.userId) return this.signOut(user, logout, request, reply);

    const target = withQuery(`${LOGOUT_PATH}/confirm`, logout.parameters);
    const view = translated((t) => {
      const title = t('Do you want to sign out?');
      const content = (
        <div class="card message">
          <h1>{title}</h1>
          <p>
            {t.rich('You are signed in as {username}.', {
              username: <strong>{user.username}</strong>,
            })}
          </p>
          <div class="buttons">
            <ActionButton
              action={{ title: translatable('Sign out'), method: 'POST', target, fields: [] }}
              class="primary"
            />
            <Link to="/" class="button">
              {t('Stay signed in')}
            </Link>
          </div>
        </div>
      );
      return { title, content, leavesSite: logout.target !== undefined };
    }, user);
    return this.pages.render(view, request, reply);
  }

  @Post('confirm')
  @Public()
  async confirm(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<undefined> {
    const logout = await this.requests.read(request.query);
    const user = await this.sessionCookie.userOf(request.headers.cookie);
    return this.signOut(user, logout, request, reply);
  }

  private signOut(
    user: UserDetails | undefined,
    { target, isTargetRefused }: LogoutRequest,
    request: Request,
    reply: FastifyReply,
  ): Promise<undefined> {
    const notice = isTargetRefused ? NOT_RETURNED : undefined;
    return this.flow.signOut(user, request, reply, { target, notice });
  }
}
