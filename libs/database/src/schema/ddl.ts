// Steps for migrations. Each can run twice, because MySQL cannot roll back a half-done migration.
// Released migrations use these, so what they produce must not change.
import type { QueryRunner } from 'typeorm';

interface TableOptions {
  /** By default the primary key is an integer `id`. */
  primaryKey?: string;
  indexes?: Record<string, string>;
}

export async function createTable(
  runner: QueryRunner,
  name: string,
  definition: string,
  { primaryKey, indexes = {} }: TableOptions = {},
): Promise<void> {
  const body = primaryKey
    ? `${definition}, PRIMARY KEY (${primaryKey})`
    : `id ${isMysql(runner) ? 'BIGINT' : 'INTEGER'} NOT NULL PRIMARY KEY, ${definition}`;
  if (isMysql(runner)) {
    const keys = Object.entries(indexes).map(
      ([index, columns]) => `, INDEX ${name}_${index} (${columns})`,
    );
    await runner.query(`CREATE TABLE IF NOT EXISTS ${name} (${body}${keys.join('')})
      ENGINE = InnoDB ROW_FORMAT = DYNAMIC CHARSET = utf8mb4 COLLATE = utf8mb4_bin`);
    return;
  }
  await runner.query(`CREATE TABLE ${name} (${body})${primaryKey ? ' WITHOUT ROWID' : ''}`);
  for (const [index, columns] of Object.entries(indexes)) {
    await runner.query(`CREATE INDEX ${name}_${index} ON ${name} (${columns})`);
  }
}

/** Each definition begins with the column's name. */
export async function addColumns(
  runner: QueryRunner,
  table: string,
  ...definitions: string[]
): Promise<void> {
  for (const definition of definitions) {
    if (await runner.hasColumn(table, definition.split(' ', 1)[0] ?? '')) continue;
    await runner.query(`ALTER TABLE ${table} ADD ${definition}`);
  }
}

export async function dropColumns(
  runner: QueryRunner,
  table: string,
  ...names: string[]
): Promise<void> {
  for (const name of names) await runner.query(`ALTER TABLE ${table} DROP COLUMN ${name}`);
}

/** SQLite indexes only the rows that meet `where`. MySQL cannot leave any out. */
export async function addIndex(
  runner: QueryRunner,
  table: string,
  index: string,
  columns: string,
  where?: string,
): Promise<void> {
  const create = `CREATE INDEX ${table}_${index} ON ${table} (${columns})`;
  if (!isMysql(runner)) return runner.query(where ? `${create} WHERE ${where}` : create);
  const existing: unknown[] = await runner.query(
    `SHOW INDEX FROM ${table} WHERE Key_name = '${table}_${index}'`,
  );
  if (existing.length === 0) await runner.query(create);
}

export async function dropIndex(runner: QueryRunner, table: string, index: string): Promise<void> {
  await runner.query(`DROP INDEX ${table}_${index}${isMysql(runner) ? ` ON ${table}` : ''}`);
}

/** `rows` is what follows INTO. */
export async function insertIfAbsent(runner: QueryRunner, rows: string): Promise<void> {
  await runner.query(`INSERT ${isMysql(runner) ? 'IGNORE' : 'OR IGNORE'} INTO ${rows}`);
}

function isMysql(runner: QueryRunner): boolean {
  return runner.dataSource.options.type === 'mysql';
}
