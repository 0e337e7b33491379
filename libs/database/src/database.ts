import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable, Logger } from '@nestjs/common';
import { InjectDataSource } from '@nestjs/typeorm';
import { Settings } from '@rolebook/settings';
import PQueue from 'p-queue';
import type { DataSource, EntityManager, EntityTarget, ObjectLiteral } from 'typeorm';
import { batchedWrite } from './batched-write.js';
import { openDataSource } from './data-source.js';
import { DatabaseUnavailable, Deadlock } from './errors.js';
import { SIDE_WRITERS } from './lane.js';
import { readSchemaState, type SchemaState } from './schema-state.js';
import { SideTransaction } from './side-transaction.js';
import type { Statement } from './sql.js';
import { BULK_CACHE_KIB, CACHE_KIB } from './sqlite/connection.js';
import { runScript } from './sqlite/sqlite.data-source.js';
import { Transaction } from './transaction.js';

const QUEUE_WAIT_MS = 8000;
const BOOKKEEPING_WAIT_MS = 250;
const DEADLOCK_ATTEMPTS = 5;
/** A scan of this many rows takes about a millisecond. */
const FEW_ROWS = 2000;

type Work<T, Tx = Transaction> = (tx: Tx) => Promise<T>;

/** The unit of work, and the way to each {@link Lane}. */
@Injectable()
export class Database implements BeforeApplicationShutdown {
  readonly dialect: 'sqlite' | 'mysql';
  /** For short, indexed reads only: on SQLite they run on the event loop. */
  readonly reader: EntityManager;
  /** For reads that may be slow. */
  readonly scanner: EntityManager;
  private readonly writes = new PQueue({ concurrency: 1 });
  private readonly sideWrites: PQueue;
  private readonly dryRuns = new PQueue({ concurrency: 1 });
  private readonly together = batchedWrite<Work<unknown>, unknown>((take) =>
    this.write(async (tx) => {
      const results: unknown[] = [];
      for (const work of take()) results.push(await work(tx));
      return results;
    }),
  );
  private readonly bookkeeping = new Set<Promise<unknown>>();
  private readonly logger = new Logger(Database.name);

  constructor(
    private readonly settings: Settings,
    @InjectDataSource() reader: DataSource,
    @InjectDataSource('scanner') scanner: DataSource,
    @InjectDataSource('writer') private readonly writer: DataSource,
  ) {
    this.dialect = settings.database.dialect;
    this.reader = reader.manager;
    this.scanner = scanner.manager;
    this.sideWrites =
      this.dialect === 'sqlite' ? this.writes : new PQueue({ concurrency: SIDE_WRITERS });
  }

  /** The scanner or, for a small SQLite table, the reader, which spares the scanner's thread. */
  async scannerOf(entity: EntityTarget<ObjectLiteral>): Promise<EntityManager> {
    if (this.dialect !== 'sqlite') return this.scanner;
    const { tableName } = this.writer.getMetadata(entity);
    const beyond = await this.reader.query<unknown[]>(
      `SELECT 1 FROM ${tableName} LIMIT 1 OFFSET ${FEW_ROWS}`,
    );
    return beyond.length > 0 ? this.scanner : this.reader;
  }

  /** Resolves once the commit is durable. `work` runs again after a deadlock. */
  write<T>(work: Work<T>): Promise<T> {
    return enqueue(this.writes, () => this.transact(Transaction.lock, work));
  }

  /**
   * Like `write`, but it may share its transaction with others that arrive with it, and may run twice.
   * They have one `now`, so it suits creations, of which no two concern the same thing.
   */
  writeTogether<T>(work: Work<T>): Promise<T> {
    return this.together(work) as Promise<T>;
  }

  /** Like `write`, but on MySQL it locks only the rows that it changes, and not the whole directory. */
  writeAside<T>(work: Work<T, SideTransaction>): Promise<T> {
    return enqueue(this.sideWrites, () =>
      this.transact(async (manager) => new SideTransaction(manager), work),
    );
  }

  /**
   * Like `writeAside`, for statements whose results no one needs. `compose` gives them when their turn
   * has come. SQLite then runs them all in one step, however busy the event loop is.
   */
  writeScript(compose: () => Statement[]): Promise<void> {
    if (this.dialect === 'sqlite')
      return enqueue(this.writes, async () => {
        // So that what the present turn of the event loop brings can still join it.
        await nextTurn();
        await runScript(this.writer, compose());
      });
    return this.writeAside(async ({ manager }) => {
      for (const [sql, ...values] of compose()) await manager.query(sql, values);
    });
  }

  /** A write of about this many bytes. SQLite gets a cache to match, for the indexes it fills. */
  writeMany<T>(bytes: number, work: Work<T>): Promise<T> {
    if (this.dialect !== 'sqlite') return this.write(work);
    return this.write(async (tx) => {
      const kibibytes = Math.min(BULK_CACHE_KIB, CACHE_KIB + Math.round(bytes / 1024));
      await tx.manager.query(`PRAGMA cache_size = -${kibibytes}`);
      return work(tx).finally(() => tx.manager.query(`PRAGMA cache_size = -${CACHE_KIB}`));
    });
  }

  /** Waits briefly for a write that a request can do without, such as "last used". Never fails. */
  async bookkeep(write: Promise<unknown>): Promise<void> {
    const settled = write.catch((error: unknown) =>
      this.logger.warn(`A bookkeeping write failed: ${String(error)}`),
    );
    this.bookkeeping.add(settled);
    void settled.then(() => this.bookkeeping.delete(settled));
    await Promise.race([settled, delay(BOOKKEEPING_WAIT_MS, undefined, { ref: false })]);
  }

  /**
   * Reads one unchanging state of the database, on a connection of its own, beside writers.
   * `schema` tells which migrations that state has been through.
   */
  async snapshot<T>(read: (manager: EntityManager, schema: SchemaState) => Promise<T>): Promise<T> {
    const { entities } = this.writer.options;
    const source = await openDataSource(this.settings.database, 'scanner', entities);
    const runner = source.createQueryRunner();
    try {
      if (this.dialect === 'mysql') await runner.query('SET TRANSACTION READ ONLY');
      return await runner.manager.transaction(async (manager) =>
        read(manager, await readSchemaState(runner)),
      );
    } finally {
      await runner.release();
      await source.destroy();
    }
  }

  /**
   * Runs `work` on a snapshot, with no lock. It must keep what it would write in memory, which is
   * why dryRuns take turns.
   */
  dryRun<T>(work: Work<T>): Promise<T> {
    return enqueue(this.dryRuns, () =>
      this.snapshot(async (manager) => work(await Transaction.dryRun(manager))),
    );
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.bookkeeping);
    await Promise.all([this.writes.onIdle(), this.sideWrites.onIdle()]);
  }

  private async transact<T, Tx extends SideTransaction>(
    begin: (manager: EntityManager) => Promise<Tx>,
    work: Work<T, Tx>,
    attempt = 1,
  ): Promise<T> {
    try {
      return await this.writer.transaction(async (manager) => {
        const tx = await begin(manager);
        const result = await work(tx);
        await tx.finish();
        return result;
      });
    } catch (error) {
      if (!(error instanceof Deadlock) || attempt === DEADLOCK_ATTEMPTS) throw error;
      await delay(Math.random() * 20 * attempt);
      return this.transact(begin, work, attempt + 1);
    }
  }
}

/** Gives up if the turn does not come in time. */
function enqueue<T>(queue: PQueue, run: () => Promise<T>): Promise<T> {
  const waiting = new AbortController();
  const timer = setTimeout(
    () => waiting.abort(new DatabaseUnavailable('database-busy')),
    QUEUE_WAIT_MS,
  );
  const start = (): Promise<T> => {
    clearTimeout(timer);
    return run();
  };
  return queue.add(start, { signal: waiting.signal });
}
