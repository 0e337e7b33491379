import { Injectable } from '@nestjs/common';
import { batchesOf, insertMany, type Transaction } from '@rolebook/database';
import { In } from 'typeorm';
import type { CurrentActor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import * as policy from '../access/policy.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { userCreated, userDeleted, userUpdateEvents } from '../audit/user-events.js';
import { keyOf, searchTextOf } from '../fields/key.js';
import { Grant } from '../model/grant.entity.js';
import { User } from '../model/user.entity.js';
import { requireAnAdmin } from './last-admin.rule.js';
import { requireUniqueNames } from './unique-names.rule.js';
import { type UserUpdate, UserWatchers } from './user-watchers.js';

/**
 * Every write to a user or a grant goes through here, so each is audited and keeps the rules on
 * passwords, unique names and the last admin. It takes lists, for imports and role deletions.
 */
@Injectable()
export class UserWriter {
  constructor(
    private readonly audit: AuditTrail,
    private readonly watchers: UserWatchers,
  ) {}

  /** `prefixOf` leads the field names in errors, for users nested in another body. */
  async insert(
    tx: Transaction,
    actor: CurrentActor,
    users: readonly User[],
    prefixOf?: (user: User) => string,
  ): Promise<void> {
    await requireUniqueNames(tx, users, prefixOf);
    await insertMany(tx.manager, User, users.map(userColumns));
    await insertMany(
      tx.manager,
      Grant,
      users.flatMap((user) => user.grants),
    );
    await this.audit.record(tx, actor, users.map(userCreated));
  }

  /** Skips the users who have not changed, and sets `updatedAt` on the others. */
  async update(
    tx: Transaction,
    actor: CurrentActor,
    updates: readonly UserUpdate[],
  ): Promise<void> {
    const changed = updates
      .map((update) => ({ ...update, events: userUpdateEvents(update.before, update.after) }))
      .filter(({ events }) => events.length > 0);
    const users = changed.map(({ after }) => after);
    await requireUniqueNames(tx, users);
    for (const { before, after, isConfirmed = false } of changed) {
      after.updatedAt = Math.max(tx.now, before.updatedAt + 1);
      if (after.passwordHash !== before.passwordHash) {
        enforce(policy.storePassword(actor, before, isConfirmed));
        after.passwordVersion = before.passwordVersion + 1;
      }
      const { id, ...columns } = userColumns(after);
      await tx.manager.update(User, { id }, columns);
      await this.watchers.notify(tx, actor, { before, after });
    }
    for (const batch of batchesOf(users)) {
      await tx.manager.delete(Grant, { userId: In(batch.map((user) => user.id)) });
      await insertMany(
        tx.manager,
        Grant,
        batch.flatMap((user) => user.grants),
      );
    }
    await requireAnAdmin(
      tx,
      changed.map(({ before }) => before),
    );
    await this.audit.record(
      tx,
      actor,
      changed.flatMap(({ events }) => events),
    );
  }

  async remove(tx: Transaction, actor: CurrentActor, users: readonly User[]): Promise<void> {
    for (const batch of batchesOf(users)) {
      await tx.manager.delete(User, { id: In(batch.map((user) => user.id)) });
    }
    await requireAnAdmin(tx, users);
    await this.audit.record(tx, actor, users.map(userDeleted));
  }
}

function userColumns(user: User): Omit<User, 'role' | 'grants'> {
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
