import { z } from 'zod';

/** A place between two rows of one sort order. It holds values, so it outlives its row. */
export interface Cursor {
  sort: string;
  side: 'after' | 'before';
  key: string | number | null;
  id: number;
  /** The number of the page that it leads to, in a numbered walk. */
  page: number | null;
}

const encoded = z.tuple([
  z.string(),
  z.enum(['after', 'before']),
  z.union([z.string(), z.int(), z.null()]),
  z.int(),
  z.int().nullable(),
]);

export function encodeCursor({ sort, side, key, id, page }: Cursor): string {
  return Buffer.from(JSON.stringify([sort, side, key, id, page])).toString('base64url');
}

export function decodeCursor(text: string): Cursor | undefined {
  try {
    const json: unknown = JSON.parse(Buffer.from(text, 'base64url').toString());
    const [sort, side, key, id, page] = encoded.parse(json);
    return { sort, side, key, id, page };
  } catch {
    return undefined;
  }
}
