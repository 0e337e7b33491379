import type { DatabaseLocation } from '@rolebook/settings';
import type { DataSource, DataSourceOptions } from 'typeorm';
import type { Lane } from './lane.js';
import { migrate, MIGRATIONS } from './migrate.js';
import { mysqlDataSource } from './mysql/mysql.data-source.js';
import { sqliteDataSource } from './sqlite/sqlite.data-source.js';

/** Opening the writer also brings the schema up to date. */
export async function openDataSource(
  location: DatabaseLocation,
  lane: Lane,
  entities: DataSourceOptions['entities'],
): Promise<DataSource> {
  const schema = { entities, migrations: MIGRATIONS };
  const source =
    location.dialect === 'sqlite'
      ? sqliteDataSource(location.path, lane, schema)
      : mysqlDataSource(location, lane, schema);
  try {
    await source.initialize();
    if (lane === 'writer') await migrate(source);
    return source;
  } catch (error) {
    if (source.isInitialized) await source.destroy();
    throw error;
  }
}
