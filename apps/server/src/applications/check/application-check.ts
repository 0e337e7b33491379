import { Injectable, UnauthorizedException } from '@nestjs/common';
import {
  ApiTokens,
  type Application,
  ApplicationCatalog,
  enter,
  GateSessions,
} from '@rolebook/applications';
import { Admission } from '@rolebook/credentials';
import { enforce, explain, type UserDetails } from '@rolebook/directory';
import { SiteAddress } from '@rolebook/settings';
import { BadQuery, cookieIn, type Problem, problemOf, type Request } from '@rolebook/web';
import { Callers } from '../../auth/callers.js';
import { startUrl } from '../gate/gate-addresses.js';

const BEARER_JWT = /^bearer +([\w-]+\.[\w-]+\.[\w-]+)$/i;

/** What `app=` adds to the check: the application's cookie, its rule, and the way to sign in. */
@Injectable()
export class ApplicationCheck {
  constructor(
    private readonly site: SiteAddress,
    private readonly applications: ApplicationCatalog,
    private readonly gateSessions: GateSessions,
    private readonly admission: Admission,
    private readonly callers: Callers,
    private readonly apiTokens: ApiTokens,
  ) {}

  async find(name: string): Promise<Application> {
    const application = await this.applications.byName(name);
    if (!application)
      throw new BadQuery([{ field: 'app', reason: { code: 'unknown-application' } }]);
    return application;
  }

  /**
   * Returns the caller if they may enter. The cookie is tried first, since an `Authorization`
   * header may be the application's own.
   */
  async admit(application: Application, request: Request): Promise<UserDetails> {
    const cookie = cookieIn(request.headers.cookie, 'rolebook_app');
    try {
      request.user = cookie
        ? await this.admission.admit(await this.gateSessions.verify(application, cookie))
        : undefined;
      const user = request.user ?? (await this.identify(application, request));
      enforce(enter(user, application));
      return user;
    } catch (error) {
      const problem = problemOf(error);
      const isForSignIn =
        problem.status === 401 ||
        (problem.status === 403 && request.user?.credential.kind === 'session');
      if (!isForSignIn || !isPageLoad(request)) throw error;
      this.site.require('gate-needs-public-url');
      throw new TurnedAway(problem, startUrl(application, request.headers['x-forwarded-uri']));
    }
  }

  /** An API also takes its own access tokens. */
  private async identify({ id, audience }: Application, request: Request): Promise<UserDetails> {
    const [, token] = (audience && BEARER_JWT.exec(request.headers.authorization ?? '')) || [];
    if (!token) return this.callers.identify(request);
    const verified = await this.apiTokens.verify(token);
    if (verified?.api.id !== id) throw new UnauthorizedException();
    return (request.user = verified.user);
  }
}

/** A person's browser, which Rolebook can sign in or tell what is missing, at `location`. */
export class TurnedAway extends Error {
  constructor(
    readonly problem: Problem,
    readonly location: string,
  ) {
    super(explain(problem.reason));
  }
}

/** Browsers send Sec-Fetch-Mode only to HTTPS and localhost. */
function isPageLoad({ headers }: Request): boolean {
  const {
    accept = '',
    'sec-fetch-mode': mode = 'navigate',
    'x-forwarded-method': method = 'GET',
  } = headers;
  const isScripted = 'x-requested-with' in headers || 'sec-websocket-key' in headers;
  return mode === 'navigate' && method === 'GET' && accept.includes('text/html') && !isScripted;
}
