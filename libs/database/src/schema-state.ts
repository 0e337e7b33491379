import type { QueryRunner } from 'typeorm';
import { IncompatibleDatabase } from './errors.js';

/** Names of migrations, oldest first. A database with none applied holds no directory. */
export interface SchemaState {
  applied: string[];
  pending: string[];
}

/**
 * Reads which migrations have run. It refuses the database of another program, or of a newer
 * Rolebook.
 */
export async function readSchemaState(runner: QueryRunner): Promise<SchemaState> {
  const known = runner.dataSource.migrations.map(({ constructor }) => constructor.name);
  // In this order, so that another process's first migration is not taken for a stranger's table.
  const hasUsers = await runner.hasTable('users');
  const hasRecord = await runner.hasTable('migrations');
  if (hasUsers && !(hasRecord && (await runner.hasTable('counters')))) throw foreign('users');

  const applied = hasRecord ? await readRecord(runner) : [];
  if (applied.length > 0 && applied[0] !== known[0]) throw foreign('migrations');
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new IncompatibleDatabase(
      `The database comes from a newer version of Rolebook: it has the migration ${unknown}. ` +
        'Upgrade Rolebook, or restore a backup that this version made.',
    );
  }
  return { applied, pending: known.filter((name) => !applied.includes(name)) };
}

async function readRecord(runner: QueryRunner): Promise<string[]> {
  for (const column of ['timestamp', 'name']) {
    if (!(await runner.hasColumn('migrations', column))) throw foreign('migrations');
  }
  const rows = await runner.manager.query<{ name: string }[]>(
    'SELECT name FROM migrations ORDER BY timestamp',
  );
  // Instances of version 0.1 that started on several Galera nodes each recorded a row.
  return [...new Set(rows.map(({ name }) => name))];
}

function foreign(table: string): IncompatibleDatabase {
  return new IncompatibleDatabase(
    `The database has a "${table}" table that Rolebook did not make. Check DATABASE_URL: ` +
      'Rolebook needs a database of its own.',
  );
}
