import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { type Lane, LOCK_WAIT_SECONDS } from '../lane.js';
import type { Statement } from '../sql.js';
import { loadBinding } from './binding.js';
import { type RecordMaker, recordMakerFor } from './records.js';

export const CACHE_KIB = 4 * 1024;
export const BULK_CACHE_KIB = 112 * 1024;
/** A scan reads each page once, so it gains little from keeping them. */
const SCAN_CACHE_KIB = 2 * 1024;

/** Plain data, so that it can cross from a worker thread. */
export type Outcome =
  | { rows: unknown[] }
  | { affected: number; insertId: number | bigint }
  | { error: { code: string; message: string } };

export interface Channel {
  run(sql: string, parameters: unknown[]): Outcome | Promise<Outcome>;
  close(): void | Promise<void>;
}

interface Prepared {
  statement: Sqlite.Statement<[unknown[]], unknown[]>;
  /** Present if it returns rows. */
  toRecord?: RecordMaker;
}

/** A connection in the calling thread. */
export class SqliteConnection implements Channel {
  private readonly sqlite: Sqlite.Database;
  private readonly statements = new LRUCache<string, Prepared>({
    maxSize: 200_000,
    sizeCalculation: (_statement, sql) => sql.length,
  });

  constructor(path: string, lane: Lane) {
    const readonly = lane !== 'writer';
    const Database = loadBinding();
    this.sqlite = new Database(path, {
      readonly,
      fileMustExist: true,
      timeout: LOCK_WAIT_SECONDS * 1000,
    });
    this.sqlite.pragma(`cache_size = -${lane === 'scanner' ? SCAN_CACHE_KIB : CACHE_KIB}`);
    if (readonly) return;
    // A statement that writes many rows would otherwise copy each page it touches to a file.
    this.sqlite.pragma('temp_store = MEMORY');
    this.sqlite.pragma('journal_mode = WAL');
    this.sqlite.pragma('synchronous = FULL');
    this.sqlite.pragma('foreign_keys = ON');
    this.sqlite.pragma(`journal_size_limit = ${64 * 1024 * 1024}`);
  }

  run(sql: string, parameters: unknown[]): Outcome {
    try {
      const { statement, toRecord } = this.prepare(sql);
      const values = parameters.map((value) => (typeof value === 'boolean' ? +value : value));
      if (toRecord) return { rows: statement.all(values).map(toRecord) };
      const { changes, lastInsertRowid } = statement.run(values);
      return { affected: changes, insertId: lastInsertRowid };
    } catch (error) {
      const code = error instanceof loadBinding().SqliteError ? error.code : '';
      return { error: { code, message: String(error) } };
    }
  }

  /** Commits all of them, or else gives the error of the one that failed. */
  transact(statements: readonly Statement[]): Outcome {
    for (const [sql, ...values] of [['BEGIN IMMEDIATE'], ...statements, ['COMMIT']] as const) {
      const outcome = this.run(sql, values);
      if (!('error' in outcome)) continue;
      if (this.sqlite.inTransaction) this.run('ROLLBACK', []);
      return outcome;
    }
    return { rows: [] };
  }

  /**
   * The last connection to close deletes the journal files, unless it is read-only. They are kept,
   * emptied, because without them SQLite could not open the database on a read-only disk.
   */
  close(): void {
    const keeper = this.sqlite.readonly
      ? undefined
      : new SqliteConnection(this.sqlite.name, 'reader');
    if (keeper) {
      keeper.run('PRAGMA schema_version', []);
      this.sqlite.pragma('busy_timeout = 0');
      this.run('PRAGMA wal_checkpoint(TRUNCATE)', []);
    }
    this.sqlite.close();
    keeper?.close();
  }

  private prepare(sql: string): Prepared {
    let prepared = this.statements.get(sql);
    if (!prepared) {
      const statement = this.sqlite.prepare<[unknown[]], unknown[]>(sql);
      const toRecord = statement.reader ? recordMakerFor(statement.raw().columns()) : undefined;
      this.statements.set(sql, (prepared = { statement, toRecord }));
    }
    return prepared;
  }
}

/** SQLite gives its journal files the permissions of this one. */
export function createOwnerOnlyFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && error.code === 'EEXIST')) throw error;
  }
}
