import * as fc from 'fast-check';
import { formatDn, keyOfDn, parseDn } from './dn.js';

test.each([
  String.raw`uid=Doe\2C Jos\C3\A9\2B1\3D2,ou=people`,
  String.raw` UID = doe\, josé\+1\=2 , OU=People `,
  'userid="Doe, Jose\u0301+1=2";2.5.4.11=people',
  String.raw`uid=DOE\, JOSÉ+1=2,ou=people`,
])('%s is one and the same name', (dn) => {
  expect(keyOfDn(parseDn(dn))).toBe(String.raw`uid=doe\2c josé\2b1\3d2,ou=people`);
});

test.each([
  'alice',
  'uid=',
  '=a',
  'uid=a,',
  'uid=a,,ou=b',
  'uid=a\\',
  'uid="a',
  'uid=a"b',
  `uid=${'a'.repeat(5000)}`,
])('text %# is no name', (dn) => {
  expect(parseDn(dn)).toBeUndefined();
});

test('any value survives being written into a name, and any text is read or refused', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a=,+;"\\#<> é2C\0') });
  fc.assert(
    fc.property(text, (typed) => {
      const rdns = [
        ['uid', `${typed.trim()}.`],
        ['ou', 'people'],
      ];
      expect(parseDn(formatDn(rdns))).toEqual(rdns);
      const read = parseDn(`a=${typed}`) ?? [];
      expect(parseDn(formatDn(read))).toEqual(read);
    }),
    { numRuns: 2000 },
  );
});
