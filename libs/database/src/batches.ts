export const BATCH_ROWS = 500;
/** Well under any default of MySQL's `max_allowed_packet`, which a statement must fit. */
const BATCH_BYTES = 1024 * 1024;
/** Room for a number, or for a text's quotes, and a comma. */
const VALUE_BYTES = 24;

/**
 * Slices small enough for one statement on either database. Give `sizeOf`, in bytes, unless every
 * item is short. An item that is too large for a slice gets one to itself.
 */
export function* batchesOf<T>(
  items: readonly T[],
  sizeOf: (item: T) => number = () => 0,
): Generator<T[]> {
  let batch: T[] = [];
  let bytes = 0;
  for (const item of items) {
    const size = sizeOf(item);
    if (batch.length === BATCH_ROWS || (batch.length > 0 && bytes + size > BATCH_BYTES)) {
      yield batch;
      batch = [];
      bytes = 0;
    }
    batch.push(item);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

/** The most that a row takes in a statement: escaped and in UTF-8, up to 3 bytes a code unit. */
export function maxRowBytes(row: readonly unknown[]): number {
  let bytes = row.length * VALUE_BYTES;
  for (const value of row) if (typeof value === 'string') bytes += 3 * value.length;
  return bytes;
}
