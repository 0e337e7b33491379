import { type Actor, Refusal, type User } from '@rolebook/directory';
import type { EntityManager } from 'typeorm';

/** Their password, their passkeys, and their links to providers that are enabled. */
export async function countWaysToSignIn(manager: EntityManager, user: User): Promise<number> {
  const [{ count }] = await manager.query<[{ count: number }]>(
    `SELECT (SELECT COUNT(*) FROM factors WHERE user_id = ? AND type = 'passkey')
       + (SELECT COUNT(*) FROM identities i JOIN providers p ON p.id = i.provider_id
          WHERE i.user_id = ? AND p.enabled = 1) AS count`,
    [user.id, user.id],
  );
  return count + (user.passwordHash === null ? 0 : 1);
}

/** Call it after one was removed. Whoever manages a user may remove their last. */
export async function requireWayToSignIn(
  manager: EntityManager,
  actor: Actor,
  user: User,
): Promise<void> {
  if (actor.id === user.id && (await countWaysToSignIn(manager, user)) === 0)
    throw new Refusal('conflict', { code: 'last-way-to-sign-in' });
}
