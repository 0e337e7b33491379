import { Injectable } from '@nestjs/common';
import { Database, type Transaction, waitAfter } from '@rolebook/database';
import { type EntityManager, type FindOptionsWhere, LessThanOrEqual } from 'typeorm';
import { OutboxPause, THE_PAUSE } from './outbox-pause.entity.js';
import { Outbox } from './outbox.js';
import { MAIL_KINDS, OutgoingMail } from './outgoing-mail.entity.js';
import type { SendFailure } from './smtp/send-failure.js';
import { SEND_TIMEOUT_MS } from './smtp/smtp-client.js';

/** A mail, complete with its link, that this instance alone may send. */
export interface Lease {
  mail: OutgoingMail;
  /** This mail is sent to find out whether a server that failed works again. */
  isProbe: boolean;
}

/** Long enough that an attempt has timed out before another instance takes the mail. */
const LEASE_MS = 3 * SEND_TIMEOUT_MS;
const REFUSED_SHOWN_MS = 7 * 24 * 60 * 60_000;

/** Decides which mail of the outbox is tried next, and when. All its state is in the database. */
@Injectable()
export class MailQueue {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
  ) {}

  async lease(): Promise<Lease | undefined> {
    while (await isAnyDue(this.database.reader)) {
      const lease = await this.database.write((tx) => this.leaseNext(tx));
      if (lease) return lease;
    }
    return undefined;
  }

  noteSent({ mail, isProbe }: Lease): Promise<void> {
    return this.database.write(async ({ manager }) => {
      await manager.delete(OutgoingMail, { id: mail.id });
      if (isProbe) await manager.delete(OutboxPause, THE_PAUSE);
    });
  }

  noteFailed({ mail, isProbe }: Lease, { kind, message }: SendFailure): Promise<void> {
    const { id, attempts } = mail;
    return this.database.write(async (tx) => {
      const state =
        kind === 'refused' ? refusedState(tx.now) : { nextAttemptAt: tx.now + waitAfter(attempts) };
      await tx.manager.update(OutgoingMail, { id, attempts }, { ...state, lastError: message });
      if (kind === 'unavailable') await pause(tx, message);
      else if (isProbe) await tx.manager.delete(OutboxPause, THE_PAUSE);
    });
  }

  /** Ends a pause early, when there is reason to think that the server works. */
  async resume(): Promise<void> {
    if (await this.database.reader.existsBy(OutboxPause, THE_PAUSE))
      await this.database.write(({ manager }) => manager.delete(OutboxPause, THE_PAUSE));
  }

  private async leaseNext(tx: Transaction): Promise<Lease | undefined> {
    const { manager, now } = tx;
    const paused = await manager.findOneBy(OutboxPause, THE_PAUSE);
    if (paused && paused.endsAt > now) return undefined;
    // Probes take turns among all kinds, or one mail that upsets the server could block the rest.
    const mail = await (paused ? findLongestDue(tx) : findMostUrgent(tx));
    if (!mail) return undefined;
    const body = mail.expiresAt > now ? await this.outbox.completeBody(tx, mail) : undefined;
    if (body === undefined) {
      await manager.delete(OutgoingMail, { id: mail.id });
      return undefined;
    }
    const held = { attempts: mail.attempts + 1, nextAttemptAt: now + LEASE_MS };
    await manager.update(OutgoingMail, { id: mail.id }, held);
    if (paused) await manager.update(OutboxPause, THE_PAUSE, { endsAt: held.nextAttemptAt });
    return { mail: { ...mail, ...held, body }, isProbe: paused !== null };
  }
}

async function isAnyDue(reader: EntityManager): Promise<boolean> {
  const now = Date.now();
  if (!(await reader.existsBy(OutgoingMail, { nextAttemptAt: LessThanOrEqual(now) }))) return false;
  const paused = await reader.findOneBy(OutboxPause, THE_PAUSE);
  return !paused || paused.endsAt <= now;
}

async function findMostUrgent(tx: Transaction): Promise<OutgoingMail | null> {
  for (const kind of MAIL_KINDS) {
    const mail = await findLongestDue(tx, { kind });
    if (mail) return mail;
  }
  return null;
}

function findLongestDue(
  { manager, now }: Transaction,
  among: FindOptionsWhere<OutgoingMail> = {},
): Promise<OutgoingMail | null> {
  return manager.findOne(OutgoingMail, {
    where: { ...among, nextAttemptAt: LessThanOrEqual(now) },
    order: { nextAttemptAt: 'ASC', id: 'ASC' },
  });
}

/**
 * A refused mail is never due again. It forgets its link, since the end of that link would delete
 * it.
 */
function refusedState(now: number): Partial<OutgoingMail> {
  const expiresAt = now + REFUSED_SHOWN_MS;
  return { refusedAt: now, linkId: null, expiresAt, nextAttemptAt: expiresAt };
}

async function pause({ manager, now }: Transaction, reason: string): Promise<void> {
  const failures = ((await manager.findOneBy(OutboxPause, THE_PAUSE))?.failures ?? 0) + 1;
  const endsAt = now + waitAfter(failures);
  await manager.upsert(OutboxPause, { ...THE_PAUSE, failures, endsAt, reason }, ['id']);
}
