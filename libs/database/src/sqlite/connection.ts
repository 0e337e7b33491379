import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { type Lane, LOCK_WAIT_SECONDS } from '../lane.js';

/** Plain data, so that it can cross from a worker thread. */
export type Outcome =
  | { rows: unknown[] }
  | { affected: number; insertId: number | bigint }
  | { error: { code: string; message: string } };

export interface Channel {
  run(sql: string, parameters: unknown[]): Outcome | Promise<Outcome>;
  close(): void | Promise<void>;
}

/** A connection in the calling thread. */
export class SqliteConnection implements Channel {
  private readonly sqlite: Sqlite.Database;
  private readonly statements = new LRUCache<string, Sqlite.Statement>({
    maxSize: 200_000,
    sizeCalculation: (_statement, sql) => sql.length,
  });

  constructor(path: string, lane: Lane) {
    const readonly = lane !== 'writer';
    this.sqlite = new Sqlite(path, {
      readonly,
      fileMustExist: true,
      timeout: LOCK_WAIT_SECONDS * 1000,
    });
    if (readonly) return;
    this.sqlite.pragma('journal_mode = WAL');
    this.sqlite.pragma('synchronous = FULL');
    this.sqlite.pragma('foreign_keys = ON');
    this.sqlite.pragma(`journal_size_limit = ${64 * 1024 * 1024}`);
  }

  run(sql: string, parameters: unknown[]): Outcome {
    try {
      const statement = this.prepare(sql);
      const values = parameters.map((value) => (typeof value === 'boolean' ? +value : value));
      if (statement.reader) return { rows: statement.all(values) };
      const { changes, lastInsertRowid } = statement.run(values);
      return { affected: changes, insertId: lastInsertRowid };
    } catch (error) {
      const code = error instanceof Sqlite.SqliteError ? error.code : '';
      return { error: { code, message: String(error) } };
    }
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

  private prepare(sql: string): Sqlite.Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.sqlite.prepare(sql)));
    return statement;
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
