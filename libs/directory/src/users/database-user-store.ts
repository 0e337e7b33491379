import { batchesOf, insertMany, isIn, type Transaction } from '@rolebook/database';
import { Hooks } from '@rolebook/hooks';
import { In } from 'typeorm';
import type { FreshActor } from '../access/fresh-actor.js';
import type { AuditTrail } from '../audit/audit-trail.js';
import { userCreated, userDeleted } from '../audit/user-events.js';
import { attributeKeysOf } from '../fields/attributes.js';
import { keyOf, searchTextOf } from '../fields/key.js';
import { numberIn } from '../fields/posix-attributes.js';
import { archiveUsers, takeGrants } from '../history/archive.js';
import { Grant } from '../model/grant.entity.js';
import { User } from '../model/user.entity.js';
import { someAdminIds } from './last-admin.rule.js';
import { OnUsersChanged } from './user-changes.js';
import type { AuditedUpdate, NameField, UserStore } from './user-store.js';

/** The users in the database. Whatever follows from a write to them starts here. */
export class DatabaseUserStore implements UserStore {
  constructor(
    private readonly tx: Transaction,
    private readonly audit: AuditTrail,
    private readonly hooks: Hooks,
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

  async insert(actor: FreshActor, users: readonly User[]): Promise<void> {
    await insertMany(
      this.tx.manager,
      User,
      users.map((user) => Object.assign(userColumns(user), { hasSecondFactor: false })),
    );
    await this.insertGrants(users.flatMap((user) => user.grants));
    await this.hooks.call(
      OnUsersChanged,
      this.tx,
      users.map((after) => ({ after })),
      actor,
    );
    await this.audit.record(this.tx, actor, users.map(userCreated));
  }

  async update(actor: FreshActor, updates: readonly AuditedUpdate[]): Promise<void> {
    const { tx } = this;
    await this.updateRows(updates);
    await this.hooks.call(OnUsersChanged, tx, updates, actor);
    const replaced = updates.filter(
      ({ before, after }) => before.username !== after.username || before.enabled !== after.enabled,
    );
    await archiveUsers(
      tx,
      replaced.map(({ before }) => before),
    );
    const regranted = updates.filter(({ events }) =>
      events.some(({ action }) => action.startsWith('grant.')),
    );
    for (const batch of batchesOf(regranted))
      await this.replaceGrantsOf(batch.map(({ after }) => after));
    await this.audit.record(
      tx,
      actor,
      updates.flatMap(({ events }) => events),
    );
  }

  async remove(actor: FreshActor, users: readonly User[]): Promise<void> {
    await this.hooks.call(
      OnUsersChanged,
      this.tx,
      users.map((before) => ({ before })),
      actor,
    );
    for (const batch of batchesOf(users)) {
      const ids = batch.map((user) => user.id);
      await takeGrants(this.tx, isIn('user_id', ids));
      await this.tx.manager.delete(User, { id: In(ids) });
    }
    await archiveUsers(this.tx, users);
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

  /** A grant whose end stays the same keeps its start. */
  private async replaceGrantsOf(users: readonly User[]): Promise<void> {
    const wanted = new Map(
      users.flatMap((user) => user.grants).map((grant) => [pairOf(grant), grant]),
    );
    const kept = await takeGrants(
      this.tx,
      isIn(
        'user_id',
        users.map(({ id }) => id),
      ),
      (stored) => wanted.get(pairOf(stored))?.expiresAt === stored.expiresAt,
    );
    const starts = new Map(kept.map((grant) => [pairOf(grant), grant.startedAt]));
    await this.insertGrants([...wanted.values()], (grant) => starts.get(pairOf(grant)));
  }

  private insertGrants(
    grants: readonly Grant[],
    startOf?: (grant: Grant) => number | undefined,
  ): Promise<void> {
    const rows = grants.map((grant) => {
      const { userId, roleId, ordinal, expiresAt } = grant;
      return { userId, roleId, ordinal, expiresAt, startedAt: startOf?.(grant) ?? this.tx.now };
    });
    return insertMany(this.tx.manager, Grant, rows);
  }
}

function pairOf({ userId, roleId }: Pick<Grant, 'userId' | 'roleId'>): string {
  return `${userId} ${roleId}`;
}

type UserColumns = Omit<
  User,
  'role' | 'grants' | 'hasSecondFactor' | 'hasUnconfirmedEmail' | 'lastSeenAt'
>;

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
    language: user.language,
    enabled,
    passwordHash,
    emailType: user.emailType,
    emailTypeKey: user.emailType && keyOf(user.emailType),
    externalId: user.externalId,
    attributes: user.attributes,
    attributeKeys: attributeKeysOf(user.attributes),
    uidNumber: numberIn(user.attributes, 'uidNumber'),
    gidNumber: numberIn(user.attributes, 'gidNumber'),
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
