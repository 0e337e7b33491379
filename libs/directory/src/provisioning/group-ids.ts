import type { Transaction } from '@rolebook/database';

/** The highest id that any user or role has had. */
export function highestId(tx: Transaction): number {
  return Math.max(tx.current('users'), tx.current('roles'));
}

/**
 * A role id that no user has had or will get. Entra ID names a nested group by its id alone, just
 * as it names a user, so only the id can tell them apart.
 */
export function nextGroupId(tx: Transaction): number {
  return useUpIds(tx, 1);
}

/** Uses up the next `count` ids above the highest, for both users and roles. Returns the last of them. */
export function useUpIds(tx: Transaction, count: number): number {
  const id = highestId(tx) + count;
  tx.advanceTo('users', id);
  return tx.advanceTo('roles', id);
}
