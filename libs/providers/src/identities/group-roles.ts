import { ADMIN, type RoleCatalog, type User, withGrant, withoutGrant } from '@rolebook/directory';
import type { Provider } from '../model/provider.entity.js';

/**
 * The user with each mapped role that their groups give, and no other mapped role. A grant with an end
 * was given for another reason, and stays as it is.
 */
export function withGroupRoles(
  user: User,
  { groupRoles }: Provider,
  groups: readonly string[] | undefined,
  catalog: RoleCatalog,
): User {
  if (!groups) return user;
  const isIn = new Set(groups);
  const given = new Set(groupRoles.flatMap(({ group, roleId }) => (isIn.has(group) ? roleId : [])));
  const isLost = (id: number): boolean =>
    !given.has(id) &&
    groupRoles.some(({ roleId }) => roleId === id) &&
    !(id === ADMIN && user.isLastAdmin);

  let next = user;
  for (const id of given) {
    if (user.grants.every(({ roleId }) => roleId !== id))
      next = withGrant(next, catalog.get(id), null, catalog);
  }
  for (const { roleId, expiresAt } of user.grants) {
    if (expiresAt === null && isLost(roleId)) next = withoutGrant(next, roleId, catalog);
  }
  return next;
}
