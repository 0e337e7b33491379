import {
  type BackedUpTable,
  BATCH_ROWS,
  batchesOf,
  type Condition,
  where,
} from '@rolebook/database';
import type { EntityManager } from 'typeorm';
import type { Batch, Row } from './backup-file.js';

type Fetched = Record<string, Row[number]>;

/**
 * Every row of a snapshot's table, by primary key, in batches. One row can have hundreds of
 * kilobytes, so the database measures the rows before any is fetched.
 */
export async function* readTable(
  manager: EntityManager,
  { name, key, ...entity }: BackedUpTable,
): AsyncGenerator<Batch> {
  let last: Fetched | undefined;
  const selectNext = (limit: number, selection: string): Promise<Fetched[]> => {
    const [beyond, ...values] = where(last ? [after(key, last)] : []);
    return manager.query(
      `SELECT ${selection} FROM ${name} ${beyond} ORDER BY ${key.join()} LIMIT ${limit}`,
      values,
    );
  };
  // From the table itself, since an older database lacks some of the entity's columns.
  const [first] = await selectNext(1, '*');
  if (!first) return;
  const columns = Object.keys(first).filter((column) => entity.columns.includes(column));
  const size = columns.map((column) => `COALESCE(OCTET_LENGTH(${column}), 0)`).join(' + ');
  for (;;) {
    const sizes = await selectNext(BATCH_ROWS, `${size} AS size`);
    for (const { length } of batchesOf(sizes, (row) => Number(row.size))) {
      const records = await selectNext(length, columns.join());
      last = records.at(-1);
      yield { table: name, columns, rows: records.map((record) => Object.values(record)) };
    }
    if (sizes.length < BATCH_ROWS) return;
  }
}

function after([first = '', second]: string[], row: Fetched): Condition {
  return second === undefined
    ? [`${first} > ?`, row[first]]
    : [`${first} >= ? AND (${first} > ? OR ${second} > ?)`, row[first], row[first], row[second]];
}
