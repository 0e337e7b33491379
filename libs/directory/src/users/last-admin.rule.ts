import type { Transaction } from '@rolebook/database';
import { Refusal } from '../refusal.js';
import { ADMIN } from '../roles/built-in-roles.js';
import type { User } from './user.entity.js';

/** Call it after a write, with the users as they were before it. */
export async function requireAnAdmin(tx: Transaction, affected: readonly User[]): Promise<void> {
  if (!affected.some(isLastingAdmin)) return;
  const remaining = await tx.manager.query<unknown[]>(
    `SELECT 1 FROM grants g JOIN users u ON u.id = g.user_id
    WHERE g.role_id = ${ADMIN} AND g.expires_at IS NULL
      AND u.enabled = 1 AND u.password_hash IS NOT NULL LIMIT 1`,
  );
  if (remaining.length > 0) return;
  throw new Refusal(
    'conflict',
    'This would remove the last admin. First give ADMIN, directly and with no end, to another ' +
      'enabled user who has a password.',
  );
}

function isLastingAdmin({ enabled, passwordHash, grants }: User): boolean {
  const hasGrant = grants.some(({ roleId, expiresAt }) => roleId === ADMIN && expiresAt === null);
  return enabled && passwordHash !== null && hasGrant;
}
