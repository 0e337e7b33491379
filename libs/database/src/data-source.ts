import { existsSync } from 'node:fs';
import type { DatabaseLocation } from '@rolebook/settings';
import type { DataSource, DataSourceOptions } from 'typeorm';
import { IncompatibleDatabase } from './errors.js';
import type { Lane } from './lane.js';
import { migrate, MIGRATIONS } from './migrate.js';
import { readSchemaState, type SchemaState } from './schema-state.js';
import { sqliteDataSource } from './sqlite/sqlite.data-source.js';

type Entities = DataSourceOptions['entities'];

/** Leaves the schema as it is. */
export async function openDataSource(
  location: DatabaseLocation,
  lane: Lane,
  entities: Entities,
): Promise<DataSource> {
  const schema = { entities, migrations: MIGRATIONS };
  return location.dialect === 'sqlite'
    ? sqliteDataSource(location.path, lane, schema).initialize()
    : (await import('./mysql/mysql.data-source.js')).openMysql(location, lane, schema);
}

/** Opens the writer, and creates the schema or brings it up to date. */
export async function openMigrated(
  location: DatabaseLocation,
  entities: Entities,
): Promise<DataSource> {
  // SQLite's writer sets the journal mode as it opens, which must not befall a stranger's file.
  // Other failures are left to the writer, which alone can recover the file after a crash.
  if (location.dialect === 'sqlite') {
    await inspectDatabase(location).catch((error: unknown) => {
      if (error instanceof IncompatibleDatabase) throw error;
    });
  }
  const source = await openDataSource(location, 'writer', entities);
  try {
    await migrate(source);
    return source;
  } catch (error) {
    await source.destroy();
    throw error;
  }
}

/** Creates and changes nothing. Refuses the database of another program, or of a newer Rolebook. */
export async function inspectDatabase(location: DatabaseLocation): Promise<SchemaState> {
  const isSqlite = location.dialect === 'sqlite';
  if (isSqlite && !existsSync(location.path)) {
    return { applied: [], pending: MIGRATIONS.map(({ name }) => name) };
  }
  // SQLite's reader needs no thread, and MySQL's scanner has the longer deadline.
  const source = await openDataSource(location, isSqlite ? 'reader' : 'scanner', []);
  const runner = source.createQueryRunner();
  try {
    return await readSchemaState(runner);
  } finally {
    await runner.release();
    await source.destroy();
  }
}
