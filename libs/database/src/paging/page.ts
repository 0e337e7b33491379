import { z } from 'zod';
import { type Cursor, decodeCursor } from './cursor.js';

export interface PageRequest {
  size: number;
  /** `field,asc` or `field,desc`. */
  sort: string;
  cursor?: Cursor;
  /** From 0. Asking for it is what makes the rows get counted. */
  page?: number;
}

/** The query parameters that lead to a neighbouring page. */
export type Step = { cursor: string; page?: number };

export interface Page<T> {
  items: T[];
  next?: Step;
  prev?: Step;
  totals?: { size: number; number: number; totalElements: number; totalPages: number };
}

/** What can be wrong with a paging query. The directory's catalogue has the texts. */
export type PagingReason =
  | { code: 'invalid-cursor' }
  | { code: 'cursor-of-other-order' }
  | { code: 'invalid-sort'; alternatives: readonly string[] }
  | { code: 'out-of-range'; min: number; max: number };

const MAX_SIZE = 200;
const MAX_PAGE = 1_000_000_000;

function pagingError(reason: PagingReason): string {
  return JSON.stringify(reason);
}

function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = pagingError({ code: 'out-of-range', min, max });
  return z.preprocess(
    (text) => (typeof text === 'string' && /^\d+$/.test(text) ? Number(text) : text),
    z.int(error).min(min, error).max(max, error),
  );
}

const cursor = z.string().transform((text, context) => {
  const decoded = decodeCursor(text);
  if (!decoded) context.addIssue(pagingError({ code: 'invalid-cursor' }));
  return decoded;
});

type PagingFields = {
  size: z.ZodType<number>;
  sort: z.ZodType<string>;
  cursor: z.ZodOptional<z.ZodType<Cursor | undefined>>;
  page: z.ZodOptional<z.ZodType<number>>;
};

/** The schema of a query that pages in any of the given orders. Extend it with the filters. */
export function pageRequest(
  sortFields: readonly string[] = ['id'],
  defaultSort = 'id,asc',
): z.ZodObject<PagingFields, z.core.$strict> {
  const orders = sortFields.flatMap((field) => [field, `${field},asc`, `${field},desc`]);
  const paging = z.strictObject({
    size: wholeNumber(1, MAX_SIZE).default(20).describe('Items on a page.'),
    sort: z
      .enum(orders, pagingError({ code: 'invalid-sort', alternatives: sortFields }))
      .default(defaultSort)
      .transform((order) => (order.includes(',') ? order : `${order},asc`)),
    cursor: cursor.optional().describe('From a next or prev link.'),
    page: wholeNumber(0, MAX_PAGE).optional().describe('From 0. Also counts the items.'),
  });
  return paging.refine((query) => !query.cursor || query.cursor.sort === query.sort, {
    path: ['cursor'],
    error: pagingError({ code: 'cursor-of-other-order' }),
  });
}
