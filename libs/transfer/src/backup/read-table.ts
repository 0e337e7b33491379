import { BATCH_ROWS, batchesOf, type Condition, where } from '@rolebook/database';
import type { EntityManager } from 'typeorm';
import type { Row } from './backup-file.js';
import type { BackupTable } from './backup-tables.js';

/**
 * Every row of a snapshot's table, by primary key, in batches. One row can have hundreds of
 * kilobytes, so the database measures the rows before any is fetched.
 */
export async function* readTable(
  manager: EntityManager,
  table: BackupTable,
): AsyncGenerator<Row[]> {
  const { name, columns, keyLength } = table;
  const size = columns.map((column) => `COALESCE(OCTET_LENGTH(${column}), 0)`).join(' + ');
  let last: Row | undefined;
  const selectNext = async (limit: number, selection: string): Promise<Row[]> => {
    const [beyond, ...values] = where(last ? [after(table, last)] : []);
    const records = await manager.query<Record<string, Row[number]>[]>(
      `SELECT ${selection} FROM ${name} ${beyond}
      ORDER BY ${columns.slice(0, keyLength).join(', ')} LIMIT ${limit}`,
      values,
    );
    return records.map((record) => Object.values(record));
  };
  for (;;) {
    const sizes = await selectNext(BATCH_ROWS, `${size} AS size`);
    for (const { length } of batchesOf(sizes, ([bytes]) => Number(bytes))) {
      const rows = await selectNext(length, columns.join(', '));
      last = rows.at(-1);
      yield rows;
    }
    if (sizes.length < BATCH_ROWS) return;
  }
}

function after({ columns: [first, second], keyLength }: BackupTable, row: Row): Condition {
  return keyLength === 1
    ? [`${first} > ?`, row[0]]
    : [`${first} >= ? AND (${first} > ? OR ${second} > ?)`, row[0], row[0], row[1]];
}
