// What the writers call, in the transaction of a change, with the state that it replaces.
import { type Condition, insertMany, type Transaction } from '@rolebook/database';
import type { Role } from '../model/role.entity.js';
import type { User } from '../model/user.entity.js';
import { PastGrant, PastRole, PastUser, type RoleDefinition } from './past.entities.js';

export type StoredGrant = Omit<PastGrant, 'id' | 'endedAt'>;

export const GRANT_COLUMNS =
  'user_id AS userId, role_id AS roleId, ordinal, expires_at AS expiresAt, started_at AS startedAt';

/** Deletes grants, expired ones too, and gives back those that `stays`. The others become history. */
export async function takeGrants(
  tx: Transaction,
  [condition, ...values]: Condition,
  stays: (grant: StoredGrant) => boolean = () => false,
): Promise<StoredGrant[]> {
  const stored = await tx.manager.query<StoredGrant[]>(
    `SELECT ${GRANT_COLUMNS} FROM grants WHERE ${condition}`,
    values,
  );
  await tx.manager.query(`DELETE FROM grants WHERE ${condition}`, values);
  await archive(
    tx,
    PastGrant,
    stored.filter((grant) => !stays(grant)),
  );
  return stored.filter(stays);
}

export function archiveUsers(tx: Transaction, users: readonly User[]): Promise<void> {
  return archive(
    tx,
    PastUser,
    users.map(({ id, username, enabled }) => ({ userId: id, username, enabled })),
  );
}

export function archiveRole(tx: Transaction, role: Role): Promise<void> {
  return archive(tx, PastRole, [{ roleId: role.id, definition: definitionOf(role) }]);
}

export function definitionOf({ name, permissions, includes }: Role): RoleDefinition {
  return { name, permissions, includes: includes.map(({ id }) => id) };
}

export function noteNewRoles(tx: Transaction, roles: readonly Role[]): Promise<void> {
  return archive(
    tx,
    PastRole,
    roles.map(({ id }) => ({ roleId: id, definition: null })),
  );
}

function archive<Past extends object>(
  tx: Transaction,
  entity: new () => Past,
  states: NoInfer<Partial<Past>>[],
): Promise<void> {
  return insertMany(
    tx.manager,
    entity,
    states.map((state) => ({ ...state, id: tx.next('history'), endedAt: tx.now })),
  );
}
