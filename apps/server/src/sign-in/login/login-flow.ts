import { HttpStatus, Injectable } from '@nestjs/common';
import {
  BrowserSignIn,
  PENDING_SECONDS,
  PendingSignIns,
  type Proof,
  SessionStore,
} from '@rolebook/credentials';
import { type Reason, Refusal, Throttled, type UserDetails } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import {
  type AnyView,
  cookieIn,
  Cookies,
  packPath,
  PageRenderer,
  refusalText,
  type Request,
  returnPathOf,
  withNext,
  visitorOf,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LoginPage } from './login.page.js';
import { SessionCookie } from './session-cookie.js';

const NEXT_SECONDS = 60 * 60;

/** Turns a step of signing in into cookies and the next page. */
@Injectable()
export class LoginFlow {
  constructor(
    private readonly signIn: BrowserSignIn,
    private readonly pending: PendingSignIns,
    private readonly sessions: SessionStore,
    private readonly sessionCookie: SessionCookie,
    private readonly page: LoginPage,
    private readonly cookies: Cookies,
    private readonly pages: PageRenderer,
  ) {}

  /** Takes one step of any way of signing in. If `prove` refuses, `view` is shown again with the reason. */
  async take(
    prove: () => Promise<Proof>,
    view: () => AnyView | Promise<AnyView>,
    request: Request,
    reply: FastifyReply,
  ): Promise<string | undefined> {
    const { headers, query } = request;
    try {
      const outcome = await this.signIn.advance(await prove(), {
        ...visitorOf(request),
        session: cookieIn(headers.cookie, 'rolebook_session'),
      });
      if ('pending' in outcome) {
        this.cookies.set(request, reply, 'rolebook_pending', outcome.pending, PENDING_SECONDS);
        return this.redirect(withNext('/login/verify', query), request, reply);
      }
      this.cookies.set(request, reply, 'rolebook_session', outcome.session);
      if (pendingIn(request)) this.cookies.clear(request, reply, 'rolebook_pending');
      return this.redirect(returnPathOf(query.next), request, reply);
    } catch (error) {
      if (error instanceof Refusal && error.kind === 'signed-out')
        return this.restart(request, reply, error.reason);
      if (!(error instanceof Refusal || error instanceof Throttled)) throw error;
      return this.pages.renderRefused(await view(), error, request, reply);
    }
  }

  /** The first page. Someone who is signed in goes on at once, unless a fresh sign-in is wanted. */
  async begin(request: Request, reply: FastifyReply): Promise<string | undefined> {
    const { query, headers } = request;
    if (query.prompt !== 'login' && (await this.sessionCookie.userOf(headers.cookie)))
      return this.redirect(returnPathOf(query.next), request, reply);
    return this.pages.render(await this.firstView(request), request, reply);
  }

  /** The page of the first step, even if this browser has a sign-in pending. */
  firstView({ query }: Request): Promise<AnyView> {
    return this.page.askForPassword(query);
  }

  /** The page for the step that this browser is at. */
  async presentView(request: Request): Promise<AnyView> {
    const user = await this.pending.find(pendingIn(request));
    return user ? this.page.askForSecondFactor(request.query, user) : this.firstView(request);
  }

  restart(request: Request, reply: FastifyReply, reason?: Reason): undefined {
    const shown = reason && refusalText(this.pages.translatorFor(request), reason);
    const notice = shown && { text: shown.text, isTranslated: !shown.lang };
    this.pages.redirect(withNext('/login', request.query), notice, request, reply);
  }

  /** Keeps the place that someone was going to, while they set up a second factor. */
  setAside(path: string, request: Request, reply: FastifyReply): undefined {
    this.cookies.set(
      request,
      reply,
      'rolebook_next',
      packPath(returnPathOf(request.query.next)),
      NEXT_SECONDS,
    );
    return this.redirect(path, request, reply);
  }

  resume(request: Request, reply: FastifyReply): undefined {
    this.cookies.clear(request, reply, 'rolebook_next');
    return this.redirect(
      returnPathOf(cookieIn(request.headers.cookie, 'rolebook_next')),
      request,
      reply,
    );
  }

  /** Leads to the sign-in page, unless the browser is to go to `target` on another site. */
  async signOut(
    user: UserDetails | undefined,
    request: Request,
    reply: FastifyReply,
    {
      target,
      notice = translatable('You have signed out.'),
    }: { target?: string; notice?: string } = {},
  ): Promise<undefined> {
    if (user) {
      await this.sessions.end(user);
      this.cookies.clear(request, reply, 'rolebook_session');
    }
    if (target) reply.status(HttpStatus.SEE_OTHER).header('location', target);
    else this.pages.redirect('/login', { text: notice }, request, reply);
  }

  private redirect(path: string, request: Request, reply: FastifyReply): undefined {
    this.pages.redirect(path, undefined, request, reply);
  }
}

export function pendingIn({ headers }: Request): string | undefined {
  return cookieIn(headers.cookie, 'rolebook_pending');
}
