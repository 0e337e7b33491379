import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import type { CurrentActor } from '../access/acting.js';
import type { User } from '../model/user.entity.js';

export interface UserUpdate {
  before: User;
  after: User;
  /** The actor has just given this user's current password. */
  isConfirmed?: boolean;
}

type Watcher = (tx: Transaction, actor: CurrentActor, update: UserUpdate) => Promise<void>;

/** Lets what belongs to a user, such as their sessions, follow a change in its transaction. */
@Injectable()
export class UserWatchers {
  private readonly watchers: Watcher[] = [];

  add(watcher: Watcher): void {
    this.watchers.push(watcher);
  }

  async notify(tx: Transaction, actor: CurrentActor, update: UserUpdate): Promise<void> {
    for (const watcher of this.watchers) await watcher(tx, actor, update);
  }
}
