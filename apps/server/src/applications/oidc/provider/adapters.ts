// Where the library's models are kept. Its sessions and interactions are kept nowhere, so a
// visitor who has not signed in stores none of them.
import {
  type Application,
  type ApplicationSessions,
  isSpent,
  type OidcTokens,
  sidOf,
} from '@rolebook/applications';
import {
  type Adapter,
  type AdapterFactory,
  type AdapterPayload,
  errors,
  Provider,
} from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import type { ProviderServices } from '../provider-services.js';
import { deviceAdapter } from './device-adapter.js';
import { settleScopeOf } from './scopes.js';
import type { TokenCommits } from './token-commits.js';

const nothing = async (): Promise<undefined> => undefined;
const NOWHERE: Adapter = {
  upsert: nothing,
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: nothing,
};

export function createAdapters(services: ProviderServices, commits: TokenCommits): AdapterFactory {
  const { applications, applicationSessions, tokens } = services;
  const token = tokenAdapter(tokens, commits);
  const adapters: Record<string, Adapter> = {
    AccessToken: token,
    AuthorizationCode: { ...token, ...usedOnce(tokens, applicationSessions) },
    RefreshToken: token,
    DeviceCode: { ...NOWHERE, ...deviceAdapter(services) },
    Client: {
      ...NOWHERE,
      async find(id) {
        const { ctx } = Provider;
        return toClient(await applications.byClientId(id, ctx && exchangeOf(ctx).catalog));
      },
    },
    Grant: {
      ...NOWHERE,
      find: async (id) =>
        (await applicationSessions.find(id))?.payload as AdapterPayload | undefined,
      destroy: (id) => applicationSessions.revoke(id),
    },
  };
  return (model) => adapters[model] ?? NOWHERE;
}

/** The library refuses a token of another kind than it asked for. `jti` is the token itself. */
function tokenAdapter(tokens: OidcTokens, commits: TokenCommits): Adapter {
  return {
    ...NOWHERE,
    upsert(secret, { jti: _jti, ...payload }) {
      const { grantId = '', exp = 0, kind } = payload;
      const isForRefresh = kind === 'RefreshToken';
      return commits.add({
        issued: [{ secret, grantId, payload, expiresAt: exp * 1000, isForRefresh }],
      });
    },
    async find(secret) {
      const token = await tokens.find(secret);
      if (!token) return undefined;
      // Not a leading spread, which is slow on Node 20: see Memory in docs/architecture.md.
      return settleScopeOf(
        Object.assign({}, token.payload, {
          jti: secret,
          sid: sidOf(token.grantId),
          consumed: isSpent(token) || undefined,
        }),
      );
    },
    consume: (secret) => commits.add({ issued: [], used: secret }),
    destroy: (secret) => tokens.remove(secret),
  };
}

/** A second use of a code ends its grant, whether it comes at the same moment or hours later. */
function usedOnce(
  tokens: OidcTokens,
  applicationSessions: ApplicationSessions,
): Pick<Adapter, 'find' | 'consume'> {
  return {
    async find(secret) {
      const code = await tokens.find(secret);
      // The library tests the expiry first, so a used code must seem to last as long as its row.
      return (
        code && {
          ...code.payload,
          jti: secret,
          sid: sidOf(code.grantId),
          exp: code.expiresAt / 1000,
        }
      );
    },
    async consume(secret) {
      if (await tokens.consume(secret)) return;
      const code = await tokens.find(secret);
      if (code) await applicationSessions.revoke(code.grantId);
      throw new errors.InvalidGrant('authorization code already used');
    },
  };
}

/** An API needs no grant to introspect. Any other application with no grant is no client. */
function toClient(application: Application | undefined): AdapterPayload | undefined {
  if (!application) return undefined;
  const redirects = application.redirectUris.length > 0;
  const grants = Object.entries({
    authorization_code: redirects,
    'urn:ietf:params:oauth:grant-type:device_code': application.deviceFlow,
    refresh_token: redirects || application.deviceFlow,
    client_credentials: application.serviceUser !== null,
  }).flatMap(([grant, isAllowed]) => (isAllowed ? [grant] : []));
  if (grants.length === 0 && !application.audience) return undefined;
  return {
    client_id: application.clientId,
    // One that was public has no secret until an admin makes one, and no digest equals this.
    client_secret: application.public ? undefined : (application.secretHash ?? 'none'),
    // A client of this kind may also send its secret in the body.
    token_endpoint_auth_method: application.public ? 'none' : 'client_secret_basic',
    redirect_uris: application.redirectUris,
    grant_types: grants,
    response_types: redirects ? ['code'] : [],
  };
}
