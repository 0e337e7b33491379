import type { EntityManager } from 'typeorm';
import { ADMIN } from '../model/built-in-roles.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import type { UserStore } from './user-store.js';

const LASTING_ADMINS = `grants g JOIN users u ON u.id = g.user_id
  WHERE g.role_id = ${ADMIN} AND g.expires_at IS NULL
    AND u.enabled = 1 AND u.password_hash IS NOT NULL`;

/** Call it after a write, with the users as they were before it. */
export async function requireAnAdmin(store: UserStore, affected: readonly User[]): Promise<void> {
  if (affected.some(isLastingAdmin) && !(await store.hasLastingAdmin())) {
    throw lastAdminRefusal();
  }
}

/** Sets `isLastAdmin`, so that what the rule would refuse is not offered. */
export async function markLastAdmin(manager: EntityManager, users: readonly User[]): Promise<void> {
  const admins = users.filter(isLastingAdmin);
  if (admins.length === 0) return;
  const ids = await someAdminIds(manager);
  for (const admin of admins) admin.isLastAdmin = ids.every((id) => id === admin.id);
}

export function lastAdminRefusal(): Refusal {
  return new Refusal('conflict', { code: 'last-admin' });
}

/** Two are enough to tell none, one and several apart. */
export async function someAdminIds(manager: EntityManager): Promise<number[]> {
  const rows = await manager.query<{ id: number }[]>(`SELECT u.id FROM ${LASTING_ADMINS} LIMIT 2`);
  return rows.map(({ id }) => id);
}

export async function countLastingAdmins(manager: EntityManager): Promise<number> {
  const [{ count }] = await manager.query<[{ count: number }]>(
    `SELECT COUNT(*) AS count FROM ${LASTING_ADMINS}`,
  );
  return count;
}

export function isLastingAdmin({ enabled, passwordHash, grants }: User): boolean {
  const hasGrant = grants.some(({ roleId, expiresAt }) => roleId === ADMIN && expiresAt === null);
  return enabled && passwordHash !== null && hasGrant;
}
