// What an application learns of the roles that someone holds.
import type { Authorities } from '@rolebook/directory';
import { type Application, namedRoles } from '../registry/application.entity.js';
import type { ClaimRule } from '../registry/claim-rules.js';

type RoleRule = Extract<ClaimRule, { byRole: unknown }>;

/** The names in `groups` and `Remote-Groups`. */
export function groupsFor(application: Application, authorities: Authorities): readonly string[] {
  if (!application.limitGroups) return authorities.roleNames;
  return namedRoles(application)
    .filter(({ id }) => authorities.hasRole(id))
    .map(({ name }) => name)
    .toSorted();
}

/** The entries that give the claim its value. */
export function matchesOf(
  { byRole, list }: RoleRule,
  authorities: Authorities,
): RoleRule['byRole'] {
  const held = byRole.filter(({ role }) => authorities.hasRole(role));
  return list ? held : held.slice(0, 1);
}

/** The ids of the held roles that show in `groups`, in `permissions` or in an extra claim. */
export function rolesToldTo(
  application: Application,
  authorities: Authorities,
  scopes: readonly string[],
): number[] {
  const named = new Set(namedRoles(application).map(({ id }) => id));
  const inClaims = new Set(
    Object.values(application.claims).flatMap((rule) =>
      'byRole' in rule ? matchesOf(rule, authorities).map(({ role }) => role) : [],
    ),
  );
  return authorities
    .roleIds()
    .filter(
      (id) =>
        inClaims.has(id) ||
        (scopes.includes('groups') && (!application.limitGroups || named.has(id))) ||
        (scopes.includes('permissions') && authorities.hasPermissionBy(id)),
    );
}
