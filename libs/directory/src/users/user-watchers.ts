import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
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

type Watcher<Subject> = (tx: Transaction, actor: FreshActor, subject: Subject) => Promise<void>;

/**
 * Lets what belongs to a user, such as their sessions, follow a change in its transaction. The
 * user's row exists when a watcher runs: after a creation or an update, and before a deletion.
 */
@Injectable()
export class UserWatchers {
  private readonly watchers: Watcher<readonly UserChange[]>[] = [];

  /** Watches creations, updates and deletions, a batch at a time, since an import has many. */
  addForAll(watcher: Watcher<readonly UserChange[]>): void {
    this.watchers.push(watcher);
  }

  /** Watches updates only, one at a time. */
  add(watcher: Watcher<UserUpdate>): void {
    this.addForAll(async (tx, actor, changes) => {
      for (const { before, after } of changes)
        if (before && after) await watcher(tx, actor, { before, after });
    });
  }

  async notify(tx: Transaction, actor: FreshActor, changes: readonly UserChange[]): Promise<void> {
    for (const watcher of this.watchers) await watcher(tx, actor, changes);
  }
}
