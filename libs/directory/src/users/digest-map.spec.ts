import * as fc from 'fast-check';
import { DigestMap } from './digest-map.js';

test('it answers as a Map does, however far it has grown', () => {
  const name = fc.nat(600).map((n) => `name${n}`);
  const entries = fc.array(fc.tuple(name, fc.maxSafeNat()), { maxLength: 800, size: 'max' });
  const names = Array.from({ length: 601 }, (_, n) => `name${n}`);
  fc.assert(
    fc.property(entries, (all) => {
      const [map, model] = [new DigestMap(), new Map(all)];
      for (const [text, value] of all) map.set(text, value);
      expect(names.map((text) => map.get(text))).toEqual(names.map((text) => model.get(text)));
    }),
    { numRuns: 20 },
  );
});
