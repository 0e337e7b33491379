import { batchesOf, insertMany, isIn, type Transaction } from '@rolebook/database';
import { In } from 'typeorm';
import type { CurrentActor } from '../access/acting.js';
import type { AuditTrail } from '../audit/audit-trail.js';
import { userCreated, userDeleted } from '../audit/user-events.js';
import { attributeKeysOf } from '../fields/attributes.js';
import { keyOf, searchTextOf } from '../fields/key.js';
import { Grant } from '../model/grant.entity.js';
import { User } from '../model/user.entity.js';
import { someAdminIds } from './last-admin.rule.js';
import type { AuditedUpdate, NameField, UserStore } from './user-store.js';
import type { UserWatchers } from './user-watchers.js';

/** The users in the database. Whatever follows from a write to them starts here. */
export class StoredUsers implements UserStore {
  constructor(
    private readonly tx: Transaction,
    private readonly audit: AuditTrail,
    private readonly watchers: UserWatchers,
  ) {}

  async holdersOf(field: NameField, keys: readonly string[]): Promise<Map<string, number>> {
    const holders = new Map<string, number>();
    for (const batch of batchesOf(keys)) {
      const [condition, ...values] = isIn(`${field}_key`, batch);
      const rows = await this.tx.manager.query<{ id: number; name: string }[]>(
        `SELECT id, ${field}_key AS name FROM users WHERE ${condition}`,
        values,
      );
      for (const { id, name } of rows) holders.set(name, id);
    }
    return holders;
  }

  async hasLastingAdmin(): Promise<boolean> {
    return (await someAdminIds(this.tx.manager)).length > 0;
  }

  async insert(actor: CurrentActor, users: readonly User[]): Promise<void> {
    await insertMany(
      this.tx.manager,
      User,
      users.map((user) => Object.assign(userColumns(user), { hasSecondFactor: false })),
    );
    await this.insertGrantsOf(users);
    await this.audit.record(this.tx, actor, users.map(userCreated));
  }

  async update(actor: CurrentActor, updates: readonly AuditedUpdate[]): Promise<void> {
    const { tx } = this;
    await this.updateRows(updates);
    for (const { before, after } of updates)
      await this.watchers.notify(tx, actor, { before, after });
    for (const batch of batchesOf(updates.map(({ after }) => after))) {
      await tx.manager.delete(Grant, { userId: In(batch.map((user) => user.id)) });
      await this.insertGrantsOf(batch);
    }
    await this.audit.record(
      tx,
      actor,
      updates.flatMap(({ events }) => events),
    );
  }

  async remove(actor: CurrentActor, users: readonly User[]): Promise<void> {
    for (const batch of batchesOf(users)) {
      await this.tx.manager.delete(User, { id: In(batch.map((user) => user.id)) });
    }
    await this.audit.record(this.tx, actor, users.map(userDeleted));
  }

  /** Users whose rows change alike share a statement, as the members of one role do. */
  private async updateRows(updates: readonly AuditedUpdate[]): Promise<void> {
    const alike = new Map<string, { columns: Partial<UserColumns>; ids: number[] }>();
    for (const { before, after } of updates) {
      const columns = changedColumns(before, after);
      const key = JSON.stringify(columns);
      const group = alike.get(key) ?? { columns, ids: [] };
      alike.set(key, group);
      group.ids.push(after.id);
    }
    for (const { columns, ids } of alike.values()) {
      for (const batch of batchesOf(ids))
        await this.tx.manager.update(User, { id: In(batch) }, columns);
    }
  }

  private insertGrantsOf(users: readonly User[]): Promise<void> {
    return insertMany(
      this.tx.manager,
      Grant,
      users.flatMap((user) => user.grants),
    );
  }
}

type UserColumns = Omit<User, 'role' | 'grants' | 'hasSecondFactor' | 'lastSeenAt'>;

function changedColumns(before: User, after: User): Partial<UserColumns> {
  const stored: Record<string, unknown> = userColumns(before);
  return Object.fromEntries(
    Object.entries(userColumns(after)).filter(([name, value]) => value !== stored[name]),
  );
}

function userColumns(user: User): UserColumns {
  const { id, username, email, firstName, lastName, mobile, enabled, passwordHash } = user;
  return {
    id,
    username,
    email,
    firstName,
    lastName,
    mobile,
    enabled,
    passwordHash,
    externalId: user.externalId,
    attributes: user.attributes,
    attributeKeys: attributeKeysOf(user.attributes),
    passwordVersion: user.passwordVersion,
    createdAt: user.createdAt,
    updatedAt: user.updatedAt,
    roleId: user.role.id,
    usernameKey: keyOf(username),
    emailKey: email && keyOf(email),
    lastNameKey: lastName && keyOf(lastName),
    searchText: searchTextOf(username, email, firstName, lastName),
  };
}
