import type { PoolConnection, QueryError, QueryResult as Answer } from 'mysql2';
import { QueryResult } from 'typeorm';
import type { MysqlDriver } from 'typeorm/driver/mysql/MysqlDriver.js';
import { MysqlQueryRunner } from 'typeorm/driver/mysql/MysqlQueryRunner.js';
import { DatabaseUnavailable, Deadlock } from '../errors.js';
import { type Lane, LOCK_WAIT_SECONDS } from '../lane.js';
import { connectionFailureOf, failureOf } from './mysql.errors.js';
import {
  type Row,
  saysWritable,
  SELECT_READ_ONLY,
  withoutReadOnlyColumn,
  withReadOnlyColumn,
} from './mysql.read-only.js';

const DEADLINES_MS: Record<Lane, number> = {
  reader: 2000,
  scanner: 30_000,
  writer: (LOCK_WAIT_SECONDS + 3) * 1000,
};
/** A migration's statements take as long as their table is large. */
const BULK_STATEMENT = /^\s*(ALTER|CREATE|DROP)\b/;
const BULK_DEADLINE_MS = 3_600_000;

const usedConnections = new WeakSet<PoolConnection>();

/**
 * Gives up on a server that hangs, which TypeORM's own runner would wait for without end, and
 * leaves one that has been demoted. A proxy moves only new connections, so none is kept to a server
 * that is read-only or out of service.
 */
export class DeadlineQueryRunner extends MysqlQueryRunner {
  declare protected databaseConnection: PoolConnection | undefined;
  private opening?: Promise<Answer>;
  private isAbandoned = false;
  private isReadOnly = false;
  private hasSeenOutage = false;

  constructor(
    driver: MysqlDriver,
    private readonly lane: Lane,
  ) {
    super(driver, 'master');
  }

  override async query(
    sql: string,
    parameters: unknown[] = [],
    structured = false,
  ): Promise<unknown> {
    if (this.isAbandoned) throw new DatabaseUnavailable('database-unreachable');
    const answer = this.opening
      ? this.opening.then(() => this.send(sql, parameters))
      : (this.opening = this.sendFirst(sql, parameters));
    const raw = await this.withinDeadline(sql, answer);
    if (!structured) return raw;
    const result = Array.isArray(raw) ? { records: raw } : { affected: raw.affectedRows };
    return Object.assign(new QueryResult(), { raw }, result);
  }

  override async startTransaction(
    ...options: Parameters<MysqlQueryRunner['startTransaction']>
  ): Promise<void> {
    await super.startTransaction(...options);
    // The server would let a privileged user write, and its successor would never hear of it.
    if (this.isReadOnly && this.lane === 'writer')
      throw new DatabaseUnavailable('database-read-only');
  }

  override release(): Promise<void> {
    if (this.isReadOnly || this.hasSeenOutage) this.disconnect();
    return super.release();
  }

  /**
   * Settles on a connection: one to a writable server, or else one that was opened for this very
   * statement, and so leads where the proxy points now.
   */
  private async sendFirst(sql: string, values: unknown[]): Promise<Answer> {
    const connection = await this.acquire();
    const isNew = !usedConnections.has(connection);
    usedConnections.add(connection);

    // The reader's statements ask in passing, which saves a round trip unless they find no row.
    const asking = this.lane === 'reader' ? withReadOnlyColumn(sql) : undefined;
    const rows = asking === undefined ? undefined : await this.send<Row[]>(asking, values);
    this.isReadOnly = !saysWritable(rows?.length ? rows : await this.send<Row[]>(SELECT_READ_ONLY));
    if (this.isReadOnly && !isNew) {
      this.disconnect();
      return this.sendFirst(sql, values);
    }
    return rows ? (rows.map(withoutReadOnlyColumn) as Answer) : this.send(sql, values);
  }

  private async acquire(): Promise<PoolConnection> {
    const connection: PoolConnection = await this.connect().catch((error: QueryError) => {
      throw connectionFailureOf(error);
    });
    if (!this.isAbandoned) return connection;
    usedConnections.add(connection);
    this.databaseConnection = undefined;
    connection.release();
    throw new DatabaseUnavailable('database-unreachable');
  }

  private send<T = Answer>(sql: string, values: unknown[] = []): Promise<T> {
    return new Promise((resolve, reject) => {
      const settle = (error: QueryError | null, answer: Answer): void => {
        if (error) reject(this.noteFailure(error));
        else resolve(answer as T);
      };
      const connection = this.databaseConnection;
      if (!connection || this.isAbandoned) reject(new DatabaseUnavailable('database-unreachable'));
      // The reader repeats a few statements, so preparing them pays.
      else if (this.lane === 'reader') connection.execute({ sql, values }, settle);
      else connection.query({ sql, values }, settle);
    });
  }

  private noteFailure(error: QueryError): Error {
    const failure = failureOf(error);
    this.hasSeenOutage ||= failure instanceof DatabaseUnavailable && !(failure instanceof Deadlock);
    return failure;
  }

  private withinDeadline(sql: string, answer: Promise<Answer>): Promise<Answer> {
    const isBulk = this.lane === 'writer' && BULK_STATEMENT.test(sql);
    const deadline = isBulk ? BULK_DEADLINE_MS : DEADLINES_MS[this.lane];
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.abandon()), deadline);
      void answer.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  /** Takes leave properly, or the server would log each of these connections as aborted. */
  private disconnect(): void {
    this.databaseConnection?.end(() => {});
    Object.assign(this, { databaseConnection: undefined, databaseConnectionPromise: undefined });
  }

  /** Closing the connection also makes the server roll back what it was doing. */
  private abandon(): Error {
    this.isAbandoned = true;
    this.databaseConnection?.destroy();
    this.databaseConnection = undefined;
    return new DatabaseUnavailable('database-unreachable');
  }
}
