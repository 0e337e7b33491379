import { Column } from 'typeorm';

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 15 * 60_000;

/**
 * A message for another server. It is written in the transaction of the change that it tells of, and
 * a `Poller` sends it afterwards. An instance first takes a lease, so that no other sends it too.
 */
export abstract class OutboxEntry {
  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;

  @Column('integer')
  attempts!: number;

  /** While an instance is sending the message, the end of its lease. */
  @Column('bigint', { name: 'next_attempt_at' })
  nextAttemptAt!: number;

  @Column('text', { name: 'last_error', nullable: true })
  lastError!: string | null;
}

/** The state of an entry that has just been written. */
export function dueAt(now: number): Omit<OutboxEntry, 'expiresAt'> {
  return { createdAt: now, attempts: 0, nextAttemptAt: now, lastError: null };
}

/** How long to wait after this many failures in a row. */
export function waitAfter(failures: number): number {
  return Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS);
}
