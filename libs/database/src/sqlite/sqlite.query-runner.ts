import { QueryResult } from 'typeorm';
import type { BetterSqlite3Driver } from 'typeorm/driver/better-sqlite3/BetterSqlite3Driver.js';
import { BetterSqlite3QueryRunner } from 'typeorm/driver/better-sqlite3/BetterSqlite3QueryRunner.js';
import { DatabaseUnavailable, type Outage } from '../errors.js';
import type { Lane } from '../lane.js';
import type { Channel } from './connection.js';

const OUTAGES: Record<string, Outage> = {
  BUSY: 'database-busy',
  FULL: 'database-full',
  READONLY: 'database-read-only',
  IOERR: 'database-file-failing',
  CANTOPEN: 'database-file-unopenable',
};

export class SqliteQueryRunner extends BetterSqlite3QueryRunner {
  constructor(
    driver: BetterSqlite3Driver,
    private readonly channel: Channel,
    private readonly lane: Lane,
  ) {
    super(driver);
  }

  override async query<Result>(
    sql: string,
    parameters: unknown[] = [],
    structured = false,
  ): Promise<Result> {
    // A deferred transaction fails at its first write if another process has written meanwhile.
    const takesLock = this.lane === 'writer' && sql === 'BEGIN TRANSACTION';
    const outcome = await this.channel.run(takesLock ? 'BEGIN IMMEDIATE' : sql, parameters);
    if ('error' in outcome) throw failureOf(outcome.error);
    const result =
      'rows' in outcome
        ? { raw: outcome.rows, records: outcome.rows }
        : { raw: outcome.insertId, affected: outcome.affected };
    return (structured ? Object.assign(new QueryResult(), result) : result.raw) as Result;
  }
}

export function failureOf({ code, message }: { code: string; message: string }): Error {
  const outage = OUTAGES[code.split('_')[1] ?? ''];
  return outage ? new DatabaseUnavailable(outage, { cause: message }) : new Error(message);
}
