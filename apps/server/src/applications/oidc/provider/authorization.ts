import { apiFor, type Application, enter } from '@rolebook/applications';
import { enforce, policy, Refusal } from '@rolebook/directory';
import { withNext } from '@rolebook/web';
import {
  errors,
  type Grant,
  interactionPolicy,
  type KoaContextWithOIDC,
  type PromptDetail,
  type Session,
} from 'oidc-provider';
import { rolesToAskFor } from '../../../governance/requests/entry-roles.js';
import { offerPath } from '../../offer-path.js';
import { exchangeOf } from '../exchange.js';
import { ENDPOINTS } from '../oidc-paths.js';
import type { ProviderServices } from '../provider-services.js';
import { describable } from './descriptions.js';

const { Check, Prompt } = interactionPolicy;

/** Answers a request for authorization from Rolebook's own session, pages and rule of entry. */
export class Authorization {
  constructor(
    private readonly issuer: string,
    private readonly services: ProviderServices,
  ) {}

  /** A session of the library's own would outlive Rolebook's, and sign the previous person in. */
  async session(ctx: KoaContextWithOIDC): Promise<Session> {
    const session = new ctx.oidc.provider.Session();
    const user = await this.services.sessions.userOf(ctx.get('cookie'));
    if (user?.credential.kind === 'session') {
      const { secretHash, signedInAt, methods } = user.credential;
      session.uid = secretHash;
      session.loginAccount({
        accountId: String(user.id),
        loginTs: Math.floor(signedInAt / 1000),
        amr: [...methods],
      });
      exchangeOf(ctx).signedIn = user;
    }
    ctx.oidc.entity('Session', session);
    return session;
  }

  /**
   * Grants every scope that is asked for, since an admin registered the application. `admit`
   * stores the result.
   */
  draftGrant({ oidc, query }: KoaContextWithOIDC): Grant {
    const { provider, params = {} } = oidc;
    // Without prompt=consent the library has dropped this scope.
    const isOffline = String(query.scope).split(' ').includes('offline_access');
    if (isOffline)
      params.scope = [...new Set([...oidc.requestParamScopes, 'offline_access'])].join(' ');
    const payload = this.services.applicationSessions.draft(
      oidc.account?.accountId,
      oidc.client?.clientId,
      [...oidc.requestParamOIDCScopes],
    );
    return Object.assign(new provider.Grant(), payload);
  }

  /** In order; the first whose check is true takes the person to a page. */
  prompts(): interactionPolicy.Prompt[] {
    const [login] = interactionPolicy.base();
    const mustEnrol = (ctx: KoaContextWithOIDC): boolean => {
      const user = exchangeOf(ctx).signedIn;
      return user !== undefined && !policy.beEnrolled(user).allowed;
    };
    const consent = new Prompt({ name: 'consent', requestable: true });
    consent.checks.clear();
    consent.checks.add(
      new Check('entry', 'entry is refused', (ctx) => this.admit(ctx).then(() => false)),
    );
    return [
      ...(login ? [login] : []),
      new Prompt({ name: 'select_account', requestable: true }),
      new Prompt(
        { name: 'enrol' },
        new Check('no_factor', 'a second factor must be set up', mustEnrol),
      ),
      new Prompt(
        { name: 'offer' },
        new Check('no_role', 'a role can be asked for', (ctx) => this.hasOffer(ctx)),
      ),
      consent,
    ];
  }

  /**
   * The page leads back to the same request, less what a fresh sign-in has met. Whoever skips the
   * page gains no more than by editing the request: `auth_time` stays true.
   */
  async pageFor(ctx: KoaContextWithOIDC, { name, reasons }: PromptDetail): Promise<string> {
    const { querystring, oidc } = ctx;
    const application = await this.services.applications.byClientId(oidc.client?.clientId ?? '');
    const query = new URLSearchParams(querystring);
    // It may have been left out, which the scope that has been filled in no longer allows.
    query.set('redirect_uri', String(oidc.params?.redirect_uri));
    const closed = name === 'offer' && (await this.closedTo(ctx));
    if (closed) return this.issuer + offerPath(closed, query.toString());
    // Any sign-in will do for someone who has none, also one on another tab, if it meets `max_age`.
    const isAnySessionEnough =
      reasons.includes('no_session') &&
      reasons.every((reason) => ['no_session', 'max_age'].includes(reason));
    query.delete('prompt');
    if (!isAnySessionEnough) query.delete('max_age');
    // If someone else then signs in, the application is told so, and the page does not come again.
    if (query.has('id_token_hint')) query.set('prompt', 'none');
    query.set('app', application?.name ?? '');
    const next = `${ENDPOINTS.authorization}?${query.toString()}`;
    if (name === 'enrol') return this.issuer + withNext('/login/enrol', { next });
    return (
      this.issuer + withNext('/login', { next, prompt: isAnySessionEnough ? undefined : 'login' })
    );
  }

  /** The client, or else one of the APIs that it asks for, if the user may not enter it. */
  async closedTo(ctx: KoaContextWithOIDC): Promise<Application | undefined> {
    const user = exchangeOf(ctx).signedIn;
    const applications = await this.services.applications.all();
    const client = applications.find(({ clientId }) => clientId === ctx.oidc.client?.clientId);
    if (!user || !client) return undefined;
    const apis = Object.keys(ctx.oidc.resourceServers ?? {}).flatMap(
      (resource) => apiFor(client, resource, applications) ?? [],
    );
    return [client, ...apis].find((application) => !enter(user, application).allowed);
  }

  /** With `prompt=none` no page may be shown, so `admit` refuses them. */
  private async hasOffer(ctx: KoaContextWithOIDC): Promise<boolean> {
    const user = exchangeOf(ctx).signedIn;
    if (!user || ctx.oidc.prompts.has('none')) return false;
    const closed = await this.closedTo(ctx);
    return closed !== undefined && rolesToAskFor(user, closed).length > 0;
  }

  private async admit(ctx: KoaContextWithOIDC): Promise<void> {
    const { applications, applicationSessions } = this.services;
    const { Grant: grant } = ctx.oidc.entities;
    const user = exchangeOf(ctx).signedIn;
    const application = await applications.byClientId(grant?.clientId ?? '');
    if (!user || !grant?.exp || !application) throw new errors.AccessDenied();
    const { jti, exp, accountId, clientId, openid } = grant;
    try {
      enforce(enter(user, (await this.closedTo(ctx)) ?? application));
      await applicationSessions.create(user, application, {
        grantId: jti,
        sessionHash: ctx.oidc.session?.uid ?? null,
        payload: { jti, exp, accountId, clientId, openid },
        expiresAt: exp * 1000,
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new errors.AccessDenied(describable(error.message));
    }
  }
}
