import type { JsonWebKey } from 'node:crypto';
import { Logger } from '@nestjs/common';
import { ID_TOKEN_SECONDS, isRegistered } from '@rolebook/applications';
import type { Method, UserDetails } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { type Client, type Configuration, type KoaContextWithOIDC, Provider } from 'oidc-provider';
import { ENDPOINTS, LOGOUT_PATH } from '../oidc-paths.js';
import type { ProviderServices } from '../provider-services.js';
import { createAdapters } from './adapters.js';
import { Authorization, OFFLINE_SECONDS } from './authorization.js';
import { CLAIMS_BY_SCOPE, passExtraClaims, toAccount } from './claims.js';
import { prepareRequests } from './client-requests.js';
import { logSignIns } from './log-sign-ins.js';

interface HeldToken {
  accountId?: string;
  clientId?: string;
  amr?: string[];
  extra?: Record<string, unknown>;
}

const CODE_SECONDS = 60;
const ACCESS_TOKEN_SECONDS = 60 * 60;
const OFF = { enabled: false };

export function createProvider(
  issuer: string,
  keys: JsonWebKey[],
  services: ProviderServices,
): Provider {
  const authorization = new Authorization(issuer, services);
  const provider = new Provider(issuer, {
    ...protocol(issuer),
    ...accounts(authorization, services),
    jwks: { keys },
    adapter: createAdapters(services.applications, services.applicationSessions, services.tokens),
    interactions: {
      policy: authorization.prompts(),
      url: (ctx, { prompt }) => authorization.pageFor(ctx, prompt),
    },
    loadExistingGrant: (ctx) => authorization.draftGrant(ctx),
    renderError(ctx, { error, error_description: reason = error }) {
      const sent = error === 'invalid_redirect_uri' ? ctx.oidc.params?.redirect_uri : undefined;
      ctx.body = services.errorPages.render(ctx.req, reason, sent?.toString());
    },
  });
  // The route sets the forwarded host and scheme itself.
  provider.proxy = true;
  provider.use(prepareRequests(services));
  provider.use(async (ctx, next) => {
    await next();
    ctx.remove('set-cookie');
  });
  provider.on('server_error', (_ctx, error) => new Logger('OpenID Connect').error(error));
  Object.assign(provider.Session, { get: (ctx: KoaContextWithOIDC) => authorization.session(ctx) });
  adaptClients(provider);
  logSignIns(provider, authorization, services);
  passExtraClaims(provider);
  return provider;
}

/** The code flow, and none of the library's further protocols. */
function protocol(issuer: string): Configuration {
  return {
    routes: ENDPOINTS,
    discovery: {
      end_session_endpoint: issuer + LOGOUT_PATH,
      backchannel_logout_supported: true,
      backchannel_logout_session_supported: true,
    },
    responseTypes: ['code'],
    scopes: ['openid', 'offline_access'],
    claims: CLAIMS_BY_SCOPE,
    conformIdTokenClaims: false,
    enabledJWA: { idTokenSigningAlgValues: ['RS256'] },
    clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
    pkce: { required: (_ctx, client) => isPublic(client) },
    allowOmittingSingleRegisteredRedirectUri: true,
    clockTolerance: 0,
    expiresWithSession: () => false,
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    revokeGrantPolicy: () => true,
    clientBasedCORS: (_ctx, origin, client) => {
      const origins = client.redirectUris?.map((uri) => new URL(uri).origin) ?? [];
      return origin !== 'null' && isRegistered(origin, origins, isPublic(client));
    },
    fetch: () => Promise.reject(new Error("Rolebook makes no request on a client's behalf.")),
  };
}

/** Each use of a token reads its user afresh. */
function accounts(
  authorization: Authorization,
  { applications, applicationSessions, claims, sessions }: ProviderServices,
): Configuration {
  const holders = new WeakMap<KoaContextWithOIDC, UserDetails>();
  const entrantOf = ({
    accountId,
    clientId = '',
    amr,
    extra,
  }: HeldToken): Promise<UserDetails | undefined> =>
    applicationSessions.findEntrant(
      { userId: Number(accountId), methods: (amr ?? extra?.amr ?? []) as Method[] },
      clientId,
    );
  return {
    // An access token has no `amr` of its own.
    extraTokenClaims: ({ oidc: { entities } }) => ({
      amr: (entities.AuthorizationCode ?? entities.RefreshToken)?.amr,
    }),
    async findAccount(ctx, _id, token) {
      if (token?.kind === 'AuthorizationCode') {
        // A code ends with its session. The application session knows if a new sign-in has taken that one's place.
        const sessionHash =
          (await applicationSessions.find(token.grantId ?? ''))?.sessionHash ?? token.sessionUid;
        if (!(await sessions.isLive(sessionHash ?? ''))) return undefined;
      }
      const user = token ? await entrantOf(token) : authorization.userOf(ctx);
      if (user) holders.set(ctx, user);
      if (user && token)
        await applicationSessions.noteClaims(token.grantId ?? '', token.clientId ?? '', user);
      return user && toAccount(user, ctx, { applications, claims });
    },
    ttl: {
      AuthorizationCode: CODE_SECONDS,
      AccessToken: (ctx) => secondsUntil(ctx.oidc.entities.Grant?.exp, ACCESS_TOKEN_SECONDS),
      RefreshToken: (ctx) => secondsUntil(ctx.oidc.entities.Grant?.exp, OFFLINE_SECONDS),
      IdToken: (ctx) => secondsUntil((holders.get(ctx)?.validUntil ?? 0) / 1000, ID_TOKEN_SECONDS),
      Grant: OFFLINE_SECONDS,
      // Neither is stored.
      Interaction: 1,
      Session: 1,
    },
    features: {
      devInteractions: OFF,
      dPoP: OFF,
      pushedAuthorizationRequests: OFF,
      resourceIndicators: OFF,
      // The library's own needs a session of its own; see LogoutController.
      rpInitiatedLogout: OFF,
      revocation: {
        enabled: true,
        allowedPolicy: (_ctx, client, token) => token.clientId === client.clientId,
      },
      introspection: {
        enabled: true,
        allowedPolicy: async (_ctx, { clientId }, token) =>
          token.clientId === clientId && (await entrantOf(token)) !== undefined,
      },
    },
  };
}

function secondsUntil(end: number | undefined, limit: number): number {
  return Math.max(1, Math.min(limit, Math.floor((end ?? 0) - Date.now() / 1000)));
}

function isPublic({ clientAuthMethod }: Client): boolean {
  return clientAuthMethod === 'none';
}

/**
 * Secrets are stored hashed, and redirect URIs were checked when an admin saved them. The library's
 * own rule for loopback ports takes in `localhost`, which may not be loopback (RFC 8252, 8.3).
 */
function adaptClients({ Client: model }: Provider): void {
  Object.assign(model.prototype, {
    compareClientSecret(this: Client, given: string): boolean {
      return digestOf(given) === this.clientSecret;
    },
    redirectUriAllowed(this: Client, uri: string): boolean {
      return isRegistered(uri, this.redirectUris ?? [], isPublic(this));
    },
  });
  const schema = Reflect.get(model, 'Schema') as { prototype: object };
  Object.assign(schema.prototype, { redirectUris: (): void => undefined });
}
