import type { IncomingMessage } from 'node:http';
import { digestOf, newSecret } from '@rolebook/passwords';
import type Provider from 'oidc-provider';
import type { KoaContextWithOIDC } from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import { ENDPOINTS } from '../oidc-paths.js';
import type { ProviderServices } from '../provider-services.js';

type Middleware = Parameters<Provider['use']>[0];

const PATHS: readonly string[] = [ENDPOINTS.userinfo, ENDPOINTS.introspection];
const OWN_HEADER = /^(?:content-type|cache-control|vary|access-control-)/;

/**
 * Repeats what userinfo and introspection have just said of an access token, as the check does: only
 * after the database has confirmed that nothing which the answer rests on has changed.
 */
export function repeatAnswers({ answers }: ProviderServices): Middleware {
  // So that the cache holds no digest that could be looked up elsewhere.
  const salt = newSecret(16);
  return async (ctx, next) => {
    const sent = PATHS.includes(ctx.path) ? peekAtBody(ctx.req) : undefined;
    if (sent === undefined) return next();
    const { authorization, origin, accept, 'content-type': type } = ctx.headers;
    const key = digestOf(
      JSON.stringify([salt, ctx.method, ctx.url, authorization, origin, accept, type, sent]),
    );
    const cached = answers.get(key);
    const answer = cached && (await cached);
    if (answer) {
      ctx.req.resume();
      ctx.set(answer.headers);
      ctx.body = answer.body;
      return undefined;
    }

    const keep = answers.prepare(key);
    await next();
    const user = exchangeOf(ctx).holder;
    if (ctx.status !== 200 || !user) return undefined;
    const { AccessToken: token, Grant: grant } = (ctx as KoaContextWithOIDC).oidc.entities;
    if (!token?.exp || !grant?.exp) return undefined;
    const headers = Object.entries(ctx.response.headers).filter(([name]) => OWN_HEADER.test(name));
    keep(
      { ...user, validUntil: Math.min(user.validUntil, token.exp * 1000, grant.exp * 1000) },
      {
        headers: Object.fromEntries(headers) as Record<string, string>,
        body: JSON.stringify(ctx.body),
      },
    );
    return undefined;
  };
}

/** The body, if all of it has arrived. It is left for the library to read. */
function peekAtBody(request: IncomingMessage): string | undefined {
  if (!request.complete) return undefined;
  if (request.readableLength === 0) return '';
  const body: Buffer = request.read();
  request.unshift(body);
  return body.toString('latin1');
}
