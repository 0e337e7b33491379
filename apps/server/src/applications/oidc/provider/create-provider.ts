import type { JsonWebKey } from 'node:crypto';
import type { EventEmitter } from 'node:events';
import { Logger } from '@nestjs/common';
import { isRegistered } from '@rolebook/applications';
import { digestOf } from '@rolebook/passwords';
import { type Client, type Configuration, type KoaContextWithOIDC, Provider } from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import { DEVICE_PATH, ENDPOINTS, LOGOUT_PATH } from '../oidc-paths.js';
import type { ProviderServices } from '../provider-services.js';
import { createAdapters } from './adapters.js';
import { Apis } from './apis.js';
import { Authorization } from './authorization.js';
import { CLAIMS_BY_SCOPE, passExtraClaims } from './claims.js';
import { prepareRequests } from './client-requests.js';
import { tellInterval } from './device-adapter.js';
import { Holders } from './holders.js';
import { logSignIns } from './log-sign-ins.js';
import { releaseContext } from './release-context.js';
import { repeatAnswers } from './repeated-answers.js';
import { TokenCommits } from './token-commits.js';

const OFF = { enabled: false };

export function createProvider(
  issuer: string,
  keys: JsonWebKey[],
  services: ProviderServices,
): Provider {
  const authorization = new Authorization(issuer, services);
  const holders = new Holders(services);
  const apis = new Apis(services);
  const commits = new TokenCommits(services.tokens);
  const provider = new Provider(issuer, {
    ...protocol(issuer),
    ...holders.configuration(),
    features: features(holders, apis),
    formats: apis.formats(),
    jwks: { keys },
    adapter: createAdapters(services, commits),
    interactions: {
      policy: authorization.prompts(),
      url: (ctx, { prompt }) => authorization.pageFor(ctx, prompt),
    },
    loadExistingGrant: (ctx) => authorization.draftGrant(ctx),
    renderError(ctx, { error, error_description: reason = error }) {
      const sent = error === 'invalid_redirect_uri' ? ctx.oidc.params?.redirect_uri : undefined;
      ctx.body = services.errorPages.render(exchangeOf(ctx), reason, sent?.toString());
    },
  });
  // The route sets the forwarded host and scheme itself.
  provider.proxy = true;
  provider.use(repeatAnswers(services));
  provider.use(releaseContext);
  provider.use(prepareRequests(services));
  provider.use(apis.answerForJwts);
  provider.use(commits.awaitCommits);
  provider.use(async (ctx, next) => {
    await next();
    ctx.remove('set-cookie');
  });
  const logger = new Logger('OpenID Connect');
  provider.on('server_error', (_ctx, error) => logger.error(error));
  // Koa would print a stack trace. It sets `headerSent` if the client has hung up.
  (provider as EventEmitter).on('error', (error: Error) =>
    'headerSent' in error ? logger.log(error) : logger.error(error),
  );
  Object.assign(provider.Session, { get: (ctx: KoaContextWithOIDC) => authorization.session(ctx) });
  adaptClients(provider);
  logSignIns(provider, authorization, services);
  passExtraClaims(provider);
  tellInterval(provider);
  return provider;
}

function protocol(issuer: string): Configuration {
  return {
    routes: { ...ENDPOINTS, code_verification: DEVICE_PATH },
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

function features(holders: Holders, apis: Apis): Configuration['features'] {
  return {
    clientCredentials: { enabled: true },
    deviceFlow: { enabled: true },
    resourceIndicators: apis.resourceIndicators(),
    devInteractions: OFF,
    dPoP: OFF,
    pushedAuthorizationRequests: OFF,
    // The library's own needs a session of its own; see LogoutController.
    rpInitiatedLogout: OFF,
    revocation: {
      enabled: true,
      allowedPolicy: (_ctx, client, token) => token.clientId === client.clientId,
    },
    introspection: {
      enabled: true,
      allowedPolicy: async (ctx, { clientId }, token) =>
        token.clientId === clientId && (await holders.entrantOf(ctx, token)) !== undefined,
    },
  };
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
