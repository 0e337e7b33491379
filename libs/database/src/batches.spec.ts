import * as fc from 'fast-check';
import { format } from 'mysql2';
import { batchesOf, maxRowBytes } from './batches.js';

const lengths = (...args) => [...batchesOf(...args)].map((batch) => batch.length);

test('a batch ends at 500 items or at 1 MiB, and a larger item goes alone', () => {
  expect(lengths([])).toEqual([]);
  expect(lengths(Array(1001).fill(1))).toEqual([500, 500, 1]);
  expect(lengths([2048, 512, 512, 1, 2048, 1], (kib) => kib * 1024)).toEqual([1, 2, 1, 1, 1]);
});

test('no row takes more room in a statement than was allowed for', () => {
  const text = fc.string({ unit: fc.constantFrom('a', "'", '\\', '\0', 'é', '王', '😀') });
  const value = fc.oneof(text, fc.maxSafeInteger(), fc.boolean(), fc.constant(null));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), (row) => {
      const sql = format(`(${row.map(() => '?').join()}),`, row);
      expect(Buffer.byteLength(sql)).toBeLessThanOrEqual(maxRowBytes(row));
    }),
  );
});
