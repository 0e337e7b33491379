import type { Transaction } from '@rolebook/database';

/** The highest id that any user or role has had. */
export function highestId(tx: Transaction): number {
  return Math.max(tx.current('users'), tx.current('roles'));
}

/** Uses up the next `count` ids above the highest, for both users and roles. Returns the last of them. */
export function useUpIds(tx: Transaction, count: number): number {
  const id = highestId(tx) + count;
  tx.advanceTo('users', id);
  return tx.advanceTo('roles', id);
}
