// The library is made for OpenID Connect. These let plain OAuth clients, and careless ones, use it too.
import { type AdapterPayload, Provider } from 'oidc-provider';
import { CLAIMS_BY_SCOPE } from './claims.js';

const PERSON = ['profile', 'email'];

/** Fills in the scope of a request for authorization, and drops what Rolebook does not know. */
export function settleScope(query: URLSearchParams): void {
  // The library refuses a repeated parameter.
  if (query.getAll('scope').length > 1) return;
  const scopes = scopesFor(query.get('scope'));
  query.set('scope', scopes.join(' '));
  if (!scopes.includes('openid')) query.delete('nonce');
}

export function scopesFor(asked: string | null | undefined): string[] {
  const scopes = asked?.trim() ? [...new Set(knownScopes(asked))] : ['openid', ...PERSON];
  return scopes.some(hasClaims) ? scopes : [...scopes, ...PERSON];
}

/** Fits a stored token, and the request that presents it, to each other. */
export function settleScopeOf(token: AdapterPayload): AdapterPayload {
  const { route, params = {} } = Provider.ctx?.oidc ?? {};
  // Many clients refresh with the list that they first asked for, unknown scopes included.
  if (route === 'token' && typeof params.scope === 'string') {
    const scopes = knownScopes(params.scope);
    params.scope = scopes.some(hasClaims) ? scopes.join(' ') : undefined;
  }
  // Userinfo insists on `openid`.
  return route === 'userinfo' ? { ...token, scope: `openid ${token.scope ?? ''}`.trim() } : token;
}

/** Some clients separate them with commas. */
function knownScopes(list: string): string[] {
  return list.split(/[\s,]+/).filter((scope) => scope === 'offline_access' || hasClaims(scope));
}

function hasClaims(scope: string): boolean {
  return Object.hasOwn(CLAIMS_BY_SCOPE, scope);
}
