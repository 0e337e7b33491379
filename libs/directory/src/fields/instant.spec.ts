import * as fc from 'fast-check';
import { formatIso } from './instant.js';

test('any time is written as Date writes it', () => {
  fc.assert(
    fc.property(fc.date({ noInvalidDate: true }), (date) => {
      expect(formatIso(date.getTime())).toBe(date.toISOString());
    }),
  );
});
