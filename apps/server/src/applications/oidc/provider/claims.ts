import type { UserDetails } from '@rolebook/directory';
import type { Account } from 'oidc-provider';

export const CLAIMS_BY_SCOPE = {
  openid: ['sub', 'amr', 'auth_time'],
  profile: ['preferred_username', 'name', 'given_name', 'family_name'],
  email: ['email', 'email_verified'],
  groups: ['groups'],
  permissions: ['permissions'],
};

/** With every claim. The library leaves out those whose scope was not granted. */
export function toAccount({
  id,
  username,
  email,
  firstName,
  lastName,
  authorities,
}: UserDetails): Account {
  return {
    accountId: String(id),
    claims: () => ({
      sub: String(id),
      preferred_username: username,
      name: [firstName, lastName].filter(Boolean).join(' ') || username,
      given_name: firstName ?? undefined,
      family_name: lastName ?? undefined,
      ...(email && { email, email_verified: true }),
      groups: authorities.roleNames,
      permissions: authorities.explain().permissions.map(({ name }) => name),
    }),
  };
}
