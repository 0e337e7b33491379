import type { Transaction } from '@rolebook/database';
import { defineHook } from '@rolebook/hooks';
import type { FreshActor } from '../access/fresh-actor.js';
import type { User } from '../model/user.entity.js';

export interface UserUpdate {
  before: User;
  after: User;
  /** The actor has just given this user's current password. */
  isConfirmed?: boolean;
}

/** A creation has no `before`, and a deletion has no `after`. */
export type UserChange = Partial<Pick<UserUpdate, 'before' | 'after'>>;

/**
 * Marks a method that follows every creation, update and deletion of users, in their transaction. It gets
 * a batch, since an import has many. The user's row exists at that time. A dry run does not call it.
 *
 *     @OnUsersChanged()
 *     async endLinks(tx: Transaction, changes: readonly UserChange[]): Promise<void> {
 *       for (const { before, after } of changes.filter(isUpdate)) ...
 *     }
 */
export const OnUsersChanged =
  defineHook<[tx: Transaction, changes: readonly UserChange[], actor: FreshActor]>();

export function isUpdate(change: UserChange): change is UserUpdate {
  return change.before !== undefined && change.after !== undefined;
}
