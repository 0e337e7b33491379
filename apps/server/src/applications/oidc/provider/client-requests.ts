import type { ApplicationCatalog } from '@rolebook/applications';
import { digestOf } from '@rolebook/passwords';
import type { Provider } from 'oidc-provider';
import { exchangeOf } from '../exchange.js';
import { ENDPOINTS } from '../oidc-paths.js';
import type { ProviderServices } from '../provider-services.js';
import { settleScope } from './scopes.js';

type Middleware = Parameters<Provider['use']>[0];

/** Turns what ordinary OAuth clients send into what the library expects. */
export function prepareRequests({ applications, errorPages }: ProviderServices): Middleware {
  return async (ctx, next) => {
    const { headers } = ctx;
    if (headers.authorization)
      headers.authorization = await encodedBasic(headers.authorization, applications);
    if (ctx.path !== ENDPOINTS.authorization) return next();
    const query = new URLSearchParams(ctx.querystring);
    // OAuth lets a client leave out its only redirect URI. OpenID Connect does not.
    if (!query.get('redirect_uri') && query.get('scope')?.includes('openid')) {
      ctx.status = 400;
      ctx.body = errorPages.render(exchangeOf(ctx), "missing required parameter 'redirect_uri'");
      return undefined;
    }
    settleScope(query);
    ctx.querystring = query.toString();
    return next();
  };
}

/**
 * RFC 6749 has a client percent-encode its id and secret for Basic, and many do not. That shows
 * with a `+` or `%` in a secret, or a URL as an id. Right credentials are encoded for them here.
 */
async function encodedBasic(header: string, applications: ApplicationCatalog): Promise<string> {
  const [, encoded] = /^Basic +(\S+)$/i.exec(header) ?? [];
  const sent = Buffer.from(encoded ?? '', 'base64').toString();
  if (!/[+%]/.test(sent) && sent.indexOf(':') === sent.lastIndexOf(':')) return header;
  for (const { clientId, secretHash } of await applications.all()) {
    const secret = sent.startsWith(`${clientId}:`) && sent.slice(clientId.length + 1);
    if (secret && digestOf(secret) === secretHash)
      return `Basic ${btoa(`${encodeURIComponent(clientId)}:${encodeURIComponent(secret)}`)}`;
  }
  return header;
}
