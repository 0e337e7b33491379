import { Injectable } from '@nestjs/common';
import {
  Database,
  dueAt,
  insertMany,
  purge,
  type SideTransaction,
  Sweep,
  type Transaction,
  waitAfter,
} from '@rolebook/database';
import { type AuditEntry, DAY_MS, OnAudited } from '@rolebook/directory';
import { newSecret } from '@rolebook/passwords';
import { type EntityManager, In, IsNull, LessThanOrEqual, Not } from 'typeorm';
import { Application } from '../registry/application.entity.js';
import { Logout } from './logout.entity.js';

const LIFE_MS = 7 * DAY_MS;
/** Longer than an attempt may take. A killed instance's logouts wait this long for another. */
const LEASE_MS = 15_000;
/** About an hour. Some applications answer 400 while they cannot fetch the keys, and others for good. */
const ATTEMPTS_IF_REJECTED = 12;

export interface Failure {
  message: string;
  /** The application has read the token, and refuses it. */
  isRejected: boolean;
}

/** The logouts that have not reached one application. */
export interface Undelivered {
  count: number;
  lastError: string;
}

/** The back-channel logouts that wait. Each is written in the transaction that ends its session. */
@Injectable()
export class LogoutOutbox {
  /** Whether any application takes logouts, as far as this instance has seen. If not, it need not poll. */
  isInUse = false;

  constructor(private readonly database: Database) {}

  @Sweep()
  async sweep(): Promise<void> {
    this.isInUse = (await this.recipients(this.database.reader)).length > 0;
    await purge(this.database, Logout, { expiresAt: LessThanOrEqual(Date.now()) }, 'writeAside');
  }

  /** What failed at a wrong URI is tried again at once at the corrected one. */
  @OnAudited()
  async followUris({ manager, now }: Transaction, entries: readonly AuditEntry[]): Promise<void> {
    for (const { action, target, changes } of entries) {
      const uri = action === 'application.updated' && changes.backchannelLogoutUri;
      if (!uri || target.id === null) continue;
      if (uri.to)
        await manager.update(
          Logout,
          { applicationId: target.id },
          { attempts: 0, nextAttemptAt: now },
        );
      else await manager.delete(Logout, { applicationId: target.id });
    }
  }

  /** The ids of the applications that take logouts. */
  async recipients(manager: EntityManager): Promise<number[]> {
    const applications = await manager.find(Application, {
      select: { id: true },
      where: { backchannelLogoutUri: Not(IsNull()) },
    });
    this.isInUse ||= applications.length > 0;
    return applications.map(({ id }) => id);
  }

  add(
    { manager, now }: SideTransaction,
    ended: readonly Pick<Logout, 'applicationId' | 'userId' | 'sid'>[],
  ): Promise<void> {
    const logouts = ended.map((session): Logout => ({
      id: newSecret(16),
      ...session,
      expiresAt: now + LIFE_MS,
      ...dueAt(now),
    }));
    return insertMany(manager, Logout, logouts);
  }

  isAnyDue(applicationId: number): Promise<boolean> {
    return this.database.reader.existsBy(Logout, {
      applicationId,
      nextAttemptAt: LessThanOrEqual(Date.now()),
    });
  }

  /** Logouts that this instance alone may send. */
  lease(applicationId: number, limit: number): Promise<Logout[]> {
    return this.database.writeAside(async ({ manager, now, forUpdate }) => {
      const due = await manager.query<{ id: string }[]>(
        `SELECT id FROM logouts WHERE application_id = ? AND next_attempt_at <= ?
         ORDER BY next_attempt_at LIMIT ${limit} ${forUpdate}`,
        [applicationId, now],
      );
      const leased = { id: In(due.map(({ id }) => id)) };
      await manager.update(Logout, leased, {
        attempts: () => 'attempts + 1',
        nextAttemptAt: now + LEASE_MS,
      });
      return manager.findBy(Logout, leased);
    });
  }

  /** One that is given up stays until it expires, for admins to see. */
  settle(results: readonly [Logout, Failure | undefined][]): Promise<void> {
    return this.database.writeAside(async ({ manager, now }) => {
      for (const [{ id, attempts, expiresAt }, failure] of results) {
        if (!failure) {
          await manager.delete(Logout, { id });
          continue;
        }
        const isGivenUp = failure.isRejected && attempts >= ATTEMPTS_IF_REJECTED;
        const nextAttemptAt = isGivenUp ? expiresAt : now + waitAfter(attempts);
        await manager.update(
          Logout,
          { id, attempts },
          { nextAttemptAt, lastError: failure.message },
        );
      }
    });
  }

  async undelivered(applicationId: number): Promise<Undelivered | undefined> {
    const [[newest], count] = await this.database.scanner.findAndCount(Logout, {
      where: { applicationId, lastError: Not(IsNull()) },
      order: { createdAt: 'DESC' },
      take: 1,
    });
    return newest && { count, lastError: newest.lastError ?? '' };
  }
}
