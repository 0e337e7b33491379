import type { EntityManager } from 'typeorm';
import type { FreshActor } from '../access/fresh-actor.js';
import { keyOf } from '../fields/key.js';
import type { User } from '../model/user.entity.js';
import { DigestMap } from './digest-map.js';
import { countLastingAdmins, isLastingAdmin } from './last-admin.rule.js';
import type { UserUpdate } from './user-changes.js';
import { NAME_FIELDS, type NameField, type UserStore } from './user-store.js';

const FREED = 0;

/**
 * A snapshot's users under the writes that a dry run would have made. Nothing is written, and
 * only what the rules ask about is kept: who has each name, and how many admins there are.
 */
export class DryRunUserStore implements UserStore {
  private readonly changedHolders = { username: new DigestMap(), email: new DigestMap() };
  private adminsInSnapshot?: number;
  private adminsGained = 0;

  constructor(
    private readonly manager: EntityManager,
    private readonly snapshot: Pick<UserStore, 'holdersOf'>,
  ) {}

  async holdersOf(field: NameField, keys: readonly string[]): Promise<Map<string, number>> {
    const holders = await this.snapshot.holdersOf(field, keys);
    for (const key of keys) {
      const id = this.changedHolders[field].get(key);
      if (id === FREED) holders.delete(key);
      else if (id !== undefined) holders.set(key, id);
    }
    return holders;
  }

  async hasLastingAdmin(): Promise<boolean> {
    this.adminsInSnapshot ??= await countLastingAdmins(this.manager);
    return this.adminsInSnapshot + this.adminsGained > 0;
  }

  async insert(_actor: FreshActor, users: readonly User[]): Promise<void> {
    for (const user of users) this.replace(undefined, user);
  }

  async update(_actor: FreshActor, updates: readonly UserUpdate[]): Promise<void> {
    for (const { before, after } of updates) this.replace(before, after);
  }

  private replace(before: User | undefined, after: User): void {
    for (const field of NAME_FIELDS) {
      const [from, to] = [before?.[field], after[field]];
      if (from === to) continue;
      if (from) this.changedHolders[field].set(keyOf(from), FREED);
      if (to) this.changedHolders[field].set(keyOf(to), after.id);
    }
    if (before && isLastingAdmin(before)) this.adminsGained--;
    if (isLastingAdmin(after)) this.adminsGained++;
  }
}
