import { Injectable } from '@nestjs/common';
import { Database, Housekeeping, insertMany, type Transaction } from '@rolebook/database';
import { Settings } from '@rolebook/settings';
import { In, LessThan } from 'typeorm';
import type { CurrentActor } from '../access/acting.js';
import { userSubject } from '../access/user-details.js';
import { keyOf } from '../fields/key.js';
import { type AuditEntry, changesBetween, type Fields } from './audit-entry.js';
import { type AuditAction, AuditEvent } from './audit-event.entity.js';

const SWEEP_BATCH = 500;

/**
 * The writing side of the audit trail. No change goes without it, which also makes it the place
 * to tell every instance what was touched.
 */
@Injectable()
export class AuditTrail {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    housekeeping: Housekeeping,
  ) {
    housekeeping.add(() => this.sweep());
  }

  record(tx: Transaction, actor: CurrentActor, entries: readonly AuditEntry[]): Promise<void> {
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
    return insertMany(tx.manager, AuditEvent, events);
  }

  /** For what is done to the directory as a whole. */
  recordOperation(
    tx: Transaction,
    actor: CurrentActor,
    action: AuditAction & `directory.${string}`,
    facts: Fields,
  ): Promise<void> {
    const target = { type: 'directory', id: null, name: 'directory' } as const;
    return this.record(tx, actor, [{ action, target, changes: changesBetween(undefined, facts) }]);
  }

  /** Deletes the events that are past their retention, in steps that let other writes through. */
  private async sweep(): Promise<void> {
    const { auditRetention } = this.settings;
    if (auditRetention === 0) return;
    const where = { at: LessThan(Date.now() - auditRetention) };
    for (;;) {
      const old = await this.database.scanner.find(AuditEvent, {
        select: { id: true },
        where,
        take: SWEEP_BATCH,
      });
      if (old.length === 0) return;
      await this.database.write((tx) =>
        tx.manager.delete(AuditEvent, { id: In(old.map(({ id }) => id)) }),
      );
    }
  }
}
