import type { EntityManager, EntityTarget } from 'typeorm';
import { batchesOf, maxRowBytes } from './batches.js';
import type { Statement } from './sql.js';

/** Like `manager.insert`, without the query builder, which would be most of an import's time. */
export function insertMany<Entity extends object>(
  manager: EntityManager,
  target: EntityTarget<Entity>,
  entities: readonly NoInfer<Partial<Entity>>[],
): Promise<void> {
  const { tableName, columns } = manager.dataSource.getMetadata(target);
  const rows = entities.map((entity) =>
    columns.map(({ propertyName, type }) => {
      const value: unknown = Reflect.get(entity, propertyName) ?? null;
      return type === 'simple-json' && value !== null ? JSON.stringify(value) : value;
    }),
  );
  return insertRows(
    manager,
    tableName,
    columns.map((column) => column.databaseName),
    rows,
  );
}

export async function insertRows(
  manager: EntityManager,
  table: string,
  columns: readonly string[],
  rows: readonly unknown[][],
): Promise<void> {
  for (const [sql, ...values] of insertsOf(table, columns, rows)) await manager.query(sql, values);
}

/** The statements that insert these rows. */
export function* insertsOf(
  table: string,
  columns: readonly string[],
  rows: readonly unknown[][],
): Generator<Statement> {
  const placeholders = `(${columns.map(() => '?').join()})`;
  for (const batch of batchesOf(rows, maxRowBytes)) {
    const values = batch.map(() => placeholders).join();
    yield [
      `INSERT INTO ${table} (${columns.join()}) VALUES ${values}`,
      ...([] as unknown[]).concat(...batch),
    ];
  }
}
