import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import { Hooks } from '@rolebook/hooks';
import { Settings } from '@rolebook/settings';
import { enforce } from '../access/decision.js';
import type { FreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { userUpdateEvents } from '../audit/user-events.js';
import { attributeIn } from '../fields/attributes.js';
import { keyOf } from '../fields/key.js';
import { POSIX_ATTRIBUTES } from '../fields/posix-attributes.js';
import type { User } from '../model/user.entity.js';
import { DatabaseUserStore } from './database-user-store.js';
import { DryRunUserStore } from './dry-run-user-store.js';
import { requireAnAdmin } from './last-admin.rule.js';
import { requireSharableNames, requireUniqueNames } from './unique-names.rule.js';
import type { UserChange, UserUpdate } from './user-changes.js';
import { UserReader } from './user-reader.js';
import type { NameField, UserStore } from './user-store.js';

/**
 * Every write to a user or a grant goes through here, so each is audited and keeps the rules on
 * passwords, names, emails and the last admin. It takes lists, for imports and role deletions.
 * A dry run meets the same rules, so only rules belong here; writes belong in `DatabaseUserStore`.
 */
@Injectable()
export class UserEditor {
  private readonly dryRuns = new WeakMap<Transaction, DryRunUserStore>();

  constructor(
    private readonly settings: Settings,
    private readonly reader: UserReader,
    private readonly audit: AuditTrail,
    private readonly hooks: Hooks,
  ) {}

  /** Who has these keys after the transaction's writes, a dry run's included. */
  holdersOf(
    tx: Transaction,
    field: NameField,
    keys: readonly string[],
  ): Promise<Map<string, number>> {
    return this.storeOf(tx).holdersOf(field, keys);
  }

  /** `prefixOf` leads the field names in errors, for users nested in another body. */
  async insert(
    tx: Transaction,
    actor: FreshActor,
    users: readonly User[],
    prefixOf?: (user: User) => string,
  ): Promise<void> {
    const store = this.storeOf(tx);
    await requireUniqueNames(store, users, prefixOf);
    const creations = users.map((after) => ({ after }));
    await requireSharableNames(tx, this.reader, actor, creations, prefixOf);
    this.guardPosixAttributes(actor, creations);
    for (const user of users) user.hasUnconfirmedEmail = isNewEmailUnconfirmed(actor, user);
    await store.insert(actor, users);
  }

  /** Skips the users who have not changed, and sets `updatedAt` on the others. */
  async update(tx: Transaction, actor: FreshActor, updates: readonly UserUpdate[]): Promise<void> {
    const store = this.storeOf(tx);
    const changed = updates
      .map((update) => ({ ...update, events: userUpdateEvents(update.before, update.after) }))
      .filter(({ events }) => events.length > 0);
    await requireUniqueNames(
      store,
      changed.map(({ after }) => after),
    );
    await requireSharableNames(tx, this.reader, actor, changed);
    this.guardPosixAttributes(actor, changed);
    for (const { before, after, isConfirmed = false } of changed) {
      after.updatedAt = Math.max(tx.now, before.updatedAt + 1);
      if (after.email !== before.email)
        after.hasUnconfirmedEmail = isNewEmailUnconfirmed(actor, after, before);
      if (after.passwordHash !== before.passwordHash) {
        enforce(policy.storePassword(actor, before, isConfirmed));
        after.passwordVersion = before.passwordVersion + 1;
      }
    }
    await store.update(actor, changed);
    await requireAnAdmin(
      store,
      changed.map(({ before }) => before),
    );
  }

  async remove(tx: Transaction, actor: FreshActor, users: readonly User[]): Promise<void> {
    const store = new DatabaseUserStore(tx, this.audit, this.hooks);
    await store.remove(actor, users);
    await requireAnAdmin(store, users);
  }

  private guardPosixAttributes(actor: FreshActor, changes: readonly UserChange[]): void {
    const decision = this.settings.ldap.posixFirstId && policy.setPosixAttributes(actor);
    if (decision && !decision.allowed && changes.some(changesPosixAttributes)) enforce(decision);
  }

  private storeOf(tx: Transaction): UserStore {
    const stored = new DatabaseUserStore(tx, this.audit, this.hooks);
    if (!tx.isDryRun) return stored;
    const dryRun = this.dryRuns.get(tx) ?? new DryRunUserStore(tx.manager, stored);
    this.dryRuns.set(tx, dryRun);
    return dryRun;
  }
}

function changesPosixAttributes({ before, after }: UserChange): boolean {
  return POSIX_ATTRIBUTES.some(
    (name) =>
      attributeIn(before?.attributes ?? null, name) !==
      attributeIn(after?.attributes ?? null, name),
  );
}

function isNewEmailUnconfirmed(actor: FreshActor, { email }: User, before?: User): boolean {
  if (email === null) return false;
  if (!policy.vouchForEmail(actor).allowed) return true;
  // An admin who only changes its case, as an import may, has not supplied the address.
  return before?.hasUnconfirmedEmail === true && keyOf(email) === keyOf(before.email ?? '');
}
