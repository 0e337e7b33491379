import type { PoolConnection, QueryError, QueryResult as Answer } from 'mysql2';
import { QueryResult } from 'typeorm';
import type { MysqlDriver } from 'typeorm/driver/mysql/MysqlDriver.js';
import { MysqlQueryRunner } from 'typeorm/driver/mysql/MysqlQueryRunner.js';
import { DatabaseUnavailable, UNREACHABLE } from '../errors.js';
import { type Lane, LOCK_WAIT_SECONDS } from '../lane.js';
import { failureOf } from './mysql.errors.js';

const DEADLINES_MS: Record<Lane, number> = {
  reader: 2000,
  scanner: 30_000,
  writer: (LOCK_WAIT_SECONDS + 3) * 1000,
};
/** A migration's statements take as long as their table is large. */
const BULK_STATEMENT = /^\s*(ALTER|CREATE|DROP)\b/;
const BULK_DEADLINE_MS = 3_600_000;

/** Gives up on a server that hangs, which TypeORM's own runner would wait for without end. */
export class DeadlineQueryRunner extends MysqlQueryRunner {
  private isAbandoned = false;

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
    if (this.isAbandoned) throw new DatabaseUnavailable(UNREACHABLE);
    const raw = await this.send(sql, parameters);
    if (!structured) return raw;
    const result = Array.isArray(raw) ? { records: raw } : { affected: raw.affectedRows };
    return Object.assign(new QueryResult(), { raw }, result);
  }

  private send(sql: string, values: unknown[]): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.abandon()), this.deadlineOf(sql));
      const settle = (error: QueryError | null, answer: Answer = []): void => {
        clearTimeout(timer);
        if (error) reject(failureOf(error));
        else resolve(answer);
      };
      const run = (connection: PoolConnection): void => {
        if (this.isAbandoned) connection.release();
        // The reader repeats a few statements, so preparing them pays.
        else if (this.lane === 'reader') connection.execute({ sql, values }, settle);
        else connection.query({ sql, values }, settle);
      };
      this.connect().then(run).catch(settle);
    });
  }

  private deadlineOf(sql: string): number {
    const isBulk = this.lane === 'writer' && BULK_STATEMENT.test(sql);
    return isBulk ? BULK_DEADLINE_MS : DEADLINES_MS[this.lane];
  }

  /** Closing the connection also makes the server roll back what it was doing. */
  private abandon(): Error {
    this.isAbandoned = true;
    const connection: PoolConnection | undefined = this.databaseConnection;
    connection?.destroy();
    return new DatabaseUnavailable(UNREACHABLE);
  }
}
