import { API_TOKEN_SECONDS, apiFor, enter, isSameResource } from '@rolebook/applications';
import { explain } from '@rolebook/directory';
import {
  type Configuration,
  errors,
  type KoaContextWithOIDC,
  type Provider,
  type ResourceServer,
} from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import type { ProviderServices } from '../provider-services.js';
import { describable } from './descriptions.js';

type Features = NonNullable<Configuration['features']>;
type Middleware = Parameters<Provider['use']>[0];

/** Issues tokens for the APIs that a request names by `resource` or `audience`. */
export class Apis {
  constructor(private readonly services: ProviderServices) {}

  resourceIndicators(): Features['resourceIndicators'] {
    return {
      enabled: true,
      defaultResource(ctx, _client, granted) {
        const resource = granted ?? audienceIn(ctx);
        // An opaque token is stored, and a service may ask for any number.
        if (!resource && isForService(ctx))
          throw new errors.InvalidTarget('name an API by resource or audience');
        return resource as string;
      },
      useGrantedResource: () => true,
      getResourceServerInfo: (ctx, resource, { clientId }) =>
        this.describe(ctx, resource, clientId),
    };
  }

  formats(): Configuration['formats'] {
    return {
      customizers: {
        jwt: async (ctx, token, jwt) => {
          const { call } = exchangeOf(ctx);
          if (!call) throw new Error('A token is being made for an API that was not checked.');
          const { user, api } = call;
          const grantEnd = ctx.oidc.entities.Grant?.exp ?? Infinity;
          Object.assign(jwt.payload, await this.services.apiTokens.claimsFor(user, api), {
            sid: 'sid' in token ? token.sid : undefined,
            exp: Math.min(Number(jwt.payload.exp), Math.floor(user.validUntil / 1000), grantEnd),
          });
        },
      },
    };
  }

  /** The library authenticates the client, and then refuses to introspect a JWT. This answers in its place. */
  readonly answerForJwts: Middleware = async (ctx, next) => {
    await next();
    const { route, client, params } = (ctx as Partial<KoaContextWithOIDC>).oidc ?? {};
    const body = ctx.body as { error?: string; scope?: string } | undefined;
    // APIs have no scopes, and an empty list of them is not valid.
    if (route === 'token' && body?.scope === '') delete body.scope;
    if (route !== 'introspection' || body?.error !== 'unsupported_token_type' || !client) return;
    ctx.body = await this.introspect(String(params?.token), client.clientId);
    ctx.status = 200;
  };

  private async introspect(token: string, callerId: string): Promise<object> {
    const { apiTokens } = this.services;
    const verified = await apiTokens.verify(token);
    if (!verified) return { active: false };
    const { payload, user, api } = verified;
    const mayAsk = callerId === payload.client_id || (callerId === api.clientId && !api.public);
    if (!mayAsk || !enter(user, api).allowed) return { active: false };
    const { iss, aud, iat, exp, jti, client_id, sid, amr } = payload;
    const facts = { iss, aud, iat, exp, jti, client_id, sid, amr };
    return {
      ...(await apiTokens.claimsFor(user, api)),
      ...facts,
      active: true,
      token_type: 'Bearer',
    };
  }

  /** The library asks this for each token, so a refresh too meets the rules as they are now. */
  private async describe(
    ctx: KoaContextWithOIDC,
    resource: string,
    clientId: string,
  ): Promise<ResourceServer> {
    const { applications, apiTokens } = this.services;
    const exchange = exchangeOf(ctx);
    const all = await applications.all(exchange.holder?.catalog ?? exchange.catalog);
    const client = all.find((application) => application.clientId === clientId);
    const api = client && apiFor(client, resource, all);
    if (!api) throw new errors.InvalidTarget("this API is not among the client's");
    const server = { audience: api.audience, scope: '', accessTokenFormat: 'jwt' } as const;
    if (ctx.oidc.route !== 'token') return server;

    const user = isForService(ctx) ? await apiTokens.serviceUserOf(client) : exchange.holder;
    if (!user) throw refusal("the client's service user is disabled or holds ADMIN");
    const entry = enter(user, api);
    if (!entry.allowed) throw refusal(explain(entry.reason));
    exchange.call = { user, api };
    const seconds = Math.floor((user.validUntil - Date.now()) / 1000);
    // Not a leading spread, which is slow on Node 20: see Memory in docs/architecture.md.
    return {
      accessTokenTTL: Math.max(1, Math.min(API_TOKEN_SECONDS, seconds)),
      jwt: { sign: { alg: 'RS256', kid: await apiTokens.signingKeyId(user.catalog) } },
      ...server,
    };
  }
}

/** Spells the API of a token request as its sign-in did, since the library compares the two as text. */
export function settleResource(ctx: KoaContextWithOIDC, granted: string | string[] = []): void {
  const { params = {} } = ctx.oidc;
  const asked = params.resource ?? audienceIn(ctx);
  params.resource =
    [granted].flat().find((known) => typeof asked === 'string' && isSameResource(known, asked)) ??
    asked;
}

/** Auth0's name for `resource`, which many clients send. */
function audienceIn({ oidc, query }: KoaContextWithOIDC): string | string[] | undefined {
  return ((oidc.body ?? query).audience as string | string[] | undefined) || undefined;
}

function isForService({ oidc }: KoaContextWithOIDC): boolean {
  return oidc.params?.grant_type === 'client_credentials';
}

/** The library's own hides its reason from the client. */
function refusal(reason: string): Error {
  return Object.assign(new errors.InvalidGrant(reason), { error_description: describable(reason) });
}
