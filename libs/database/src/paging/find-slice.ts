import type { EntityManager } from 'typeorm';
import { where } from '../sql.js';
import { countRows, type Listing } from './find-page.js';

export interface SliceRequest {
  offset: number;
  limit: number;
}

export interface Slice<T> {
  items: T[];
  total: number;
}

/** Ids in their own order, for a protocol that pages by position and always wants the total. */
export async function findSlice(
  manager: EntityManager,
  { from, id, conditions }: Omit<Listing, 'fromValues'>,
  { offset, limit }: SliceRequest,
): Promise<Slice<number>> {
  const [filter, ...values] = where(conditions);
  const rows = await manager.query<{ id: number }[]>(
    `SELECT ${id} AS id FROM ${from} ${filter} ORDER BY ${id} LIMIT ${limit} OFFSET ${offset}`,
    values,
  );
  const items = rows.map((row) => row.id);
  const isLast = items.length < limit && (items.length > 0 || offset === 0);
  return {
    items,
    total: isLast ? offset + items.length : await countRows(manager, { from, conditions }),
  };
}
