import type { EntityManager } from 'typeorm';
import { type Condition, joined, unionOf, where } from '../sql.js';
import { type Cursor, encodeCursor } from './cursor.js';
import type { Page, PageRequest, Step } from './page.js';

export interface SortKey {
  column: string;
  /** No two rows share a value, so the id need not break ties. */
  unique?: boolean;
  /** For text. Nulls come first in ascending order, on both databases. */
  nullable?: boolean;
}

/** The rows of a collection, and the orders that they come in besides that of their ids. */
export interface Listing {
  from: string;
  /** For the placeholders in `from`. */
  fromValues?: readonly unknown[];
  id: string;
  conditions: readonly Condition[];
  sortKeys?: Record<string, SortKey>;
}

interface Row {
  id: number;
  sort_key: Cursor['key'];
}

/** Finds the ids on a page, at a cost that does not depend on how far in a cursor points. */
export async function findPage(
  manager: EntityManager,
  listing: Listing,
  request: PageRequest,
): Promise<Page<number>> {
  const { size, page } = request;
  const isMysql = manager.dataSource.options.type === 'mysql';
  const [sql, ...values] = pageQuery(listing, { ...request, cursor: cursorOf(request) }, isMysql);
  const found = pageFrom(await manager.query<Row[]>(sql, values), request);
  return page === undefined
    ? found
    : { ...found, totals: await totalsOf(manager, listing, size, page) };
}

/** A client that edits the page number in a link means the number. */
function cursorOf({ cursor, page }: PageRequest): Cursor | undefined {
  return page === undefined || cursor?.page === page ? cursor : undefined;
}

/** `found` leads away from the cursor, and has one more row than the page if there is one. */
export function pageFrom(found: readonly Row[], request: PageRequest): Page<number> {
  const { size, sort, page } = request;
  const cursor = cursorOf(request);

  const isBackwards = cursor?.side === 'before';
  const hasMore = found.length > size;
  const rows = isBackwards ? found.slice(0, size).toReversed() : found.slice(0, size);
  const step = (side: Cursor['side'], row: Row | undefined, by: number): Step | undefined => {
    if (!row) return undefined;
    const number = page === undefined ? undefined : Math.max(0, page + by);
    const place = { sort, side, key: row.sort_key, id: row.id, page: number ?? null };
    return { cursor: encodeCursor(place), page: number };
  };
  const hasPrev = isBackwards ? hasMore : Boolean(cursor ?? page);
  return {
    items: rows.map((row) => row.id),
    next: isBackwards || hasMore ? step('after', rows.at(-1), 1) : undefined,
    prev: hasPrev ? step('before', rows[0], -1) : undefined,
  };
}

function pageQuery(
  listing: Listing,
  { size, sort, cursor, page = 0 }: PageRequest,
  isMysql: boolean,
): Condition {
  const { from, fromValues = [], id, conditions } = listing;
  const [field = '', direction] = sort.split(',');
  const key = listing.sortKeys?.[field] ?? { column: id, unique: true };
  const ascends = (direction === 'asc') !== (cursor?.side === 'before');
  const order = ascends ? 'ASC' : 'DESC';
  const limit = `LIMIT ${size + 1}`;

  const select = (range: Condition[]): Condition => {
    const [filter, ...values] = where([...conditions, ...range]);
    const orderBy = `${key.column} ${order}${key.unique ? '' : `, ${id} ${order}`}`;
    const columns = `${id} AS id, ${key.column} AS sort_key`;
    return [
      `SELECT ${columns} FROM ${from} ${filter} ORDER BY ${orderBy} ${limit}`,
      ...fromValues,
      ...values,
    ];
  };
  if (!cursor) {
    const [sql, ...values] = select([]);
    return [`${sql} OFFSET ${page * size}`, ...values];
  }
  // Each database walks through all of the cursor's ties when it is asked in the other's way.
  const ranges = rangesBeyond(cursor, key, id, ascends);
  if (isMysql || ranges.length === 1) return select([joined(ranges, 'OR')]);
  const [union, ...values] = unionOf(
    ranges.map((range) => select([range])),
    'UNION ALL',
  );
  return [`${union} ORDER BY sort_key ${order}, id ${order} ${limit}`, ...values];
}

function rangesBeyond(cursor: Cursor, key: SortKey, id: string, ascends: boolean): Condition[] {
  const { column } = key;
  const beyond = ascends ? '>' : '<';
  if (cursor.key === null) {
    const nulls: Condition = [`${column} IS NULL AND ${id} ${beyond} ?`, cursor.id];
    // No text is below ''. Without that second range, MySQL would sort all the nulls.
    return [nulls, [ascends ? `${column} IS NOT NULL` : `${column} < ''`]];
  }
  const ranges: Condition[] = [[`${column} ${beyond} ?`, cursor.key]];
  if (!key.unique) ranges.push([`${column} = ? AND ${id} ${beyond} ?`, cursor.key, cursor.id]);
  if (key.nullable && !ascends) ranges.push([`${column} IS NULL`]);
  return ranges;
}

async function totalsOf(
  manager: EntityManager,
  listing: Listing,
  size: number,
  number: number,
): Promise<Page<never>['totals']> {
  const total = await countRows(manager, listing);
  return { size, number, totalElements: total, totalPages: Math.ceil(total / size) };
}

export async function countRows(
  manager: EntityManager,
  { from, fromValues = [], conditions }: Omit<Listing, 'id'>,
): Promise<number> {
  const [filter, ...values] = where(conditions);
  const [{ total }] = await manager.query<[{ total: number }]>(
    `SELECT COUNT(*) AS total FROM ${from} ${filter}`,
    [...fromValues, ...values],
  );
  return total;
}
