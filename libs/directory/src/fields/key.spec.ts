import * as fc from 'fast-check';
import { keyOf } from './key.js';

test.each([
  ['Bob', ' bob '],
  ['JOSÉ', 'jose\u0301'],
  ['Straße', 'STRASSE'],
  ['ΟΔΟΣ', 'οδος'],
  ['ΟΔΟΣ@MAẞ.example', 'οδος@maß.example'],
])('%s and %s are one name', (a, b) => {
  expect(keyOf(a)).toBe(keyOf(b));
});

test.each([
  ['josé', 'jose'],
  ['ılık', 'ilik'],
  ['a b', 'ab'],
  ['max@maß.example', 'max@mass.example'],
  ['strauß@example.com', 'strauss@example.com'],
  ['a@οδος.example', 'a@οδοσ.example'],
])('%s and %s are two', (a, b) => {
  expect(keyOf(a)).not.toBe(keyOf(b));
});

test('a key is its own key', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'grapheme' }),
      (text) => void expect(keyOf(keyOf(text))).toBe(keyOf(text)),
    ),
  );
});

test('no character makes a key more than three times as long, which its column relies on', () => {
  const everyCharacter = Array.from({ length: 0x20000 }, (_, code) =>
    String.fromCodePoint(code).normalize(),
  );
  const growth = everyCharacter.map(
    (text) => Array.from(keyOf(text)).length / Array.from(text).length,
  );
  expect(growth.reduce((a, b) => Math.max(a, b))).toBe(3);
});
