import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { QueryRunner } from 'typeorm';
import { DatabaseUnavailable, Deadlock } from '../errors.js';

type Work = () => Promise<unknown>;

interface Lease {
  holder: string;
  beats: number;
}

const LOCK_NAME = "CONCAT('rolebook.', LEFT(DATABASE(), 50))";
/** Of a second each. */
const ATTEMPTS = 120;
const BEAT_MS = 1000;
/** A holder that has missed this many beats is taken for dead. */
const MISSED_BEATS = 15;

/** MySQL commits at each DDL statement, so a transaction would not keep other processes out. */
export function underMigrationLock(runner: QueryRunner, work: Work): Promise<unknown> {
  return underNamedLock(runner, async () =>
    (await isGalera(runner)) ? underLease(runner, work) : work(),
  );
}

async function isGalera({ manager }: QueryRunner): Promise<boolean> {
  const [variable] = await manager.query<{ Value: string }[]>("SHOW VARIABLES LIKE 'wsrep_on'");
  return variable?.Value === 'ON';
}

async function underNamedLock(runner: QueryRunner, work: Work): Promise<unknown> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const [lock] = await runner.manager.query<{ held: number }[]>(
      `SELECT GET_LOCK(${LOCK_NAME}, 1) AS held`,
    );
    if (lock?.held !== 1) continue;
    try {
      return await work();
    } finally {
      await runner.query(`DO RELEASE_LOCK(${LOCK_NAME})`);
    }
  }
  throw new DatabaseUnavailable('database-busy');
}

/** A named lock holds on one Galera node only. A row reaches them all, but outlives a crash. */
async function underLease(runner: QueryRunner, work: Work): Promise<unknown> {
  const holder = randomUUID();
  await takeLease(runner, holder);
  // Through the pool, since the runner may be busy for long. One lost beat does no harm.
  const beat = (): void =>
    void runner.dataSource
      .query('UPDATE migration_lock SET beats = beats + 1 WHERE holder = ?', [holder])
      .catch(() => {});
  const heartbeat = setInterval(beat, BEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    // If this fails, the lease lapses.
    await runner.query('DELETE FROM migration_lock WHERE holder = ?', [holder]).catch(() => {});
  }
}

/** Counts missed beats, not time, so that no two clocks need to agree. */
async function takeLease(runner: QueryRunner, holder: string): Promise<void> {
  await runner.query(`CREATE TABLE IF NOT EXISTS migration_lock (
    id INTEGER NOT NULL PRIMARY KEY, holder CHAR(36) NOT NULL, beats INTEGER NOT NULL
  ) ENGINE = InnoDB`);
  const seen: Lease[] = [];
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const lease = await claimLease(runner, holder, seen.at(-MISSED_BEATS));
    if (lease?.holder === holder) return;
    if (lease) seen.push(lease);
    await delay(BEAT_MS);
  }
  throw new DatabaseUnavailable('database-busy');
}

/** Takes the lease if it is free or still as it was `longAgo`, and tells who has it. */
async function claimLease(
  { manager }: QueryRunner,
  holder: string,
  longAgo?: Lease,
): Promise<Lease | undefined> {
  const read = async (): Promise<Lease | undefined> =>
    (await manager.query<Lease[]>('SELECT holder, beats FROM migration_lock'))[0];
  try {
    if (longAgo) {
      await manager.query('DELETE FROM migration_lock WHERE holder = ? AND beats = ?', [
        longAgo.holder,
        longAgo.beats,
      ]);
    }
    await manager.query('INSERT IGNORE INTO migration_lock VALUES (1, ?, 0)', [holder]);
    return await read();
  } catch (error) {
    if (error instanceof Deadlock) return undefined;
    throw error;
  }
}
