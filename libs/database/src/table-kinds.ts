// Each entity says whether backups hold its table.
import type { DataSource } from 'typeorm';

export interface BackedUpTable {
  name: string;
  columns: string[];
  /** The columns of the primary key: one or two. */
  key: string[];
}

/** By entity: the tables that must be restored before its own, or null if it is left out. */
const kinds = new Map<unknown, readonly string[] | null>();

/** `after` names the tables that its foreign keys point to. */
export function BackedUp({ after = [] }: { after?: string[] } = {}): ClassDecorator {
  return (entity) => void kinds.set(entity, after);
}

/** For rows whose loss costs no more than a new sign-in. */
export function ShortLived(): ClassDecorator {
  return (entity) => void kinds.set(entity, null);
}

/** In an order that the foreign keys allow. */
export function backedUpTables({ entityMetadatas }: DataSource): BackedUpTable[] {
  const tables = new Map<string, BackedUpTable>();
  const add = (name: string): void => {
    const entity = entityMetadatas.find(({ tableName }) => tableName === name);
    const parents = kinds.get(entity?.target);
    if (!entity || !parents || tables.has(name)) return;
    parents.forEach(add);
    const columns = entity.columns.map((column) => column.databaseName);
    tables.set(name, {
      name,
      columns,
      key: entity.primaryColumns.map((column) => column.databaseName),
    });
  };
  entityMetadatas.forEach(({ tableName }) => add(tableName));
  return [...tables.values()];
}

export function shortLivedTables({ entityMetadatas }: DataSource): string[] {
  return entityMetadatas
    .filter(({ target }) => kinds.get(target) === null)
    .map(({ tableName }) => tableName);
}
