import { Injectable } from '@nestjs/common';
import { Database, insertMany, purge, Sweep, type Transaction } from '@rolebook/database';
import { defineHook, Hooks } from '@rolebook/hooks';
import { Settings } from '@rolebook/settings';
import { LessThan } from 'typeorm';
import { userSubject } from '../access/actor.js';
import type { FreshActor } from '../access/fresh-actor.js';
import { keyOf } from '../fields/key.js';
import { type AuditEntry, changesBetween, type Fields } from './audit-entry.js';
import { type AuditAction, AuditEvent } from './audit-event.entity.js';

/** Marks a method that follows the events of a write, in its transaction. */
export const OnAudited = defineHook<[tx: Transaction, entries: readonly AuditEntry[]]>();

/**
 * The writing side of the audit trail. No change goes without it, which also makes it the place
 * to tell every instance what was touched.
 */
@Injectable()
export class AuditTrail {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly hooks: Hooks,
  ) {}

  @Sweep()
  async sweep(): Promise<void> {
    const { auditRetention } = this.settings;
    if (auditRetention > 0)
      await purge(this.database, AuditEvent, { at: LessThan(Date.now() - auditRetention) });
  }

  async record(tx: Transaction, actor: FreshActor, entries: readonly AuditEntry[]): Promise<void> {
    for (const { target } of entries) {
      if (target.type === 'user' && target.id !== null) tx.touch(userSubject(target.id));
      else if (target.type !== 'directory') tx.touchEverything();
    }
    const events = entries.map(({ action, target, changes, roleIds = [] }): AuditEvent => ({
      id: tx.next('audit_events'),
      at: tx.now,
      actorId: actor.id,
      actorName: actor.username,
      action,
      targetType: target.type,
      targetId: target.id,
      targetName: target.name,
      deletedKey: action.endsWith('.deleted') ? keyOf(target.name) : null,
      roleIds: `,${roleIds.join(',')},`,
      changes,
    }));
    await insertMany(tx.manager, AuditEvent, events);
    await this.hooks.call(OnAudited, tx, entries);
  }

  /** For what is done to the directory as a whole. */
  recordOperation(
    tx: Transaction,
    actor: FreshActor,
    action: AuditAction & `directory.${string}`,
    facts: Fields,
  ): Promise<void> {
    const target = { type: 'directory', id: null, name: 'directory' } as const;
    return this.record(tx, actor, [{ action, target, changes: changesBetween(undefined, facts) }]);
  }
}
