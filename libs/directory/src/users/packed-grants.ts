import { type Grant, isLive } from '../model/grant.entity.js';
import type { RoleCatalog } from '../model/role-catalog.js';

/**
 * The live grants of the user `u` as one value, so that a user is one row of one statement.
 * Its placeholder is the present instant.
 */
export const SELECT_PACKED_GRANTS = `(
  SELECT GROUP_CONCAT(CONCAT(g.role_id, ':', g.ordinal, ':', COALESCE(g.expires_at, '')))
  FROM grants g WHERE g.user_id = u.id AND ${isLive('g')})`;

/** Leaves out a grant whose role has been deleted since the row was read. */
export function unpackGrants(userId: number, packed: string | null, catalog: RoleCatalog): Grant[] {
  const grants: Grant[] = [];
  for (const entry of packed?.split(',') ?? []) {
    const [first, last] = [entry.indexOf(':'), entry.lastIndexOf(':')];
    const role = catalog.byId(Number(entry.slice(0, first)));
    const ordinal = Number(entry.slice(first + 1, last));
    const expiresAt = Number(entry.slice(last + 1)) || null;
    if (role) grants.push({ userId, roleId: role.id, ordinal, expiresAt, role });
  }
  return grants.toSorted((a, b) => a.ordinal - b.ordinal);
}
