import * as fc from 'fast-check';
import { BerReader, Malformed } from './reader.js';
import { element, integer, octetString } from './writer.js';

const readerOf = (hex) => new BerReader(Buffer.from(hex, 'hex'));

test('what is written is read again', () => {
  const texts = fc.array(fc.string({ unit: 'binary', maxLength: 300, size: 'max' }));
  fc.assert(
    fc.property(fc.nat(2 ** 31 - 1), texts, (number, strings) => {
      const bytes =
        integer(number) + element(0x30, strings.map((text) => octetString(text)).join(''));
      const reader = new BerReader(Buffer.from(bytes, 'latin1'));
      expect([reader.integer(), reader.enter().list((list) => list.text())]).toEqual([
        number,
        strings,
      ]);
    }),
  );
});

test('numbers and lengths take their shortest form, and a longer one is read too', () => {
  const written = integer(0) + integer(128) + element(0x04, 'a'.repeat(256)).slice(0, 4);
  expect(Buffer.from(written, 'latin1').toString('hex')).toBe('0201000202008004820100');
  expect(readerOf('04840000000161').text()).toBe('a');
  expect(readerOf('0401ff').text()).toBeUndefined();
});

test.each([
  ['an indefinite length', '30800201000000'],
  ['a length that would be negative', '3084ffffffff020100'],
  ['a part that overruns its whole', '3003020200010000'],
  ['a negative number', '30030201ff'],
  ['an empty number', '30020200'],
  ['the wrong type', '3003040100'],
])('refuses %s', (_what, hex) => {
  expect(() => readerOf(hex).enter().integer()).toThrow(Malformed);
});
