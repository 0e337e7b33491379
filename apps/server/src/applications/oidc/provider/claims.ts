import type { UserDetails } from '@rolebook/directory';
import { type Account, errors, type KoaContextWithOIDC, type Provider } from 'oidc-provider';
import type { ProviderServices } from '../provider-services.js';

export const CLAIMS_BY_SCOPE = {
  openid: ['sub', 'amr', 'auth_time'],
  profile: ['preferred_username', 'name', 'given_name', 'family_name'],
  email: ['email', 'email_verified'],
  groups: ['groups'],
  permissions: ['permissions'],
};

/** The key under which an account's claims carry the application's extra ones. */
const EXTRA = Symbol('extra claims');

/** The library's filter of claims. */
interface Mask {
  available: { [EXTRA]?: object };
  result(this: Mask): Promise<object>;
}

/** With every claim. The library leaves out those whose scope was not granted. */
export function toAccount(
  user: UserDetails,
  { oidc }: KoaContextWithOIDC,
  { applications, claims }: Pick<ProviderServices, 'applications' | 'claims'>,
): Account {
  return {
    accountId: String(user.id),
    async claims() {
      const application = await applications.byClientId(oidc.client?.clientId ?? '', user.catalog);
      if (!application) throw new errors.InvalidClient();
      const { standard, extra } = await claims.of(user, application);
      // Not a leading spread, which is slow on Node 20: see Memory in docs/architecture.md.
      return { [EXTRA]: extra, ...standard };
    },
  };
}

/** The library passes on only the claims that it was configured with, the same for every client. */
export function passExtraClaims(provider: Provider): void {
  const prototype = Reflect.get(provider.Claims, 'prototype') as object as Mask;
  const { result } = prototype;
  prototype.result = async function () {
    return Object.assign({}, this.available[EXTRA], await result.call(this));
  };
}
