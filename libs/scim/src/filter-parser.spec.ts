import * as fc from 'fast-check';
import { parseFilter, parsePath } from './filter-parser.js';
import { ScimError } from './scim-error.js';

const eq = (attribute, value) => ({ kind: 'compare', attribute, operator: 'eq', value });
const not = (filter) => ({ kind: 'not', filter });

test.each([
  ['userName EQ "a \\"b\\" \\u00e9"', eq('userName', 'a "b" é')],
  ['displayName eq Sales,  EMEA', eq('displayName', 'Sales,  EMEA')],
  ['a ne 1', not(eq('a', '1'))],
  ['a eq null', not({ kind: 'present', attribute: 'a' })],
  ['a ne null', { kind: 'present', attribute: 'a' }],
  ['a eq "null"', eq('a', 'null')],
  [
    'a eq 1 or not(b eq 2) and c eq 3',
    {
      kind: 'or',
      filters: [eq('a', '1'), { kind: 'and', filters: [not(eq('b', '2')), eq('c', '3')] }],
    },
  ],
  [
    'emails[type eq "work"].value eq "x"',
    {
      kind: 'some',
      attribute: 'emails',
      filter: { kind: 'and', filters: [eq('type', 'work'), eq('value', 'x')] },
    },
  ],
])('reads %s', (text, filter) => {
  expect(parseFilter(text)).toEqual(filter);
});

test.each([
  ['', 'an attribute at character 1'],
  ['a', 'an operator at character 2'],
  ['a eq', 'a value'],
  ['a eq "b', 'a string'],
  ['a eq "b" c', 'its end at character 10'],
  ['(a pr', 'needs )'],
  ['not a pr', 'needs ('],
  ['a gt null', 'null'],
  [`${'('.repeat(17)}a pr${')'.repeat(17)}`, 'nested over 16'],
  [Array(101).fill('a pr').join(' or '), 'over 100 comparisons'],
  [`a eq "${'\\'.repeat(1e6)}`, 'longer than 8192'],
])('refuses filter %#', (text, cause) => {
  expect(() => parseFilter(text)).toThrow(cause);
});

test('any text is read or refused in the terms of SCIM', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ...'( ) [ ] " \\ . and or not eq ne pr gt null a a.b .c "x"'.split(' '),
      ' ',
      ' ',
    ),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const texts = fc
    .tuple(fc.array(piece, { maxLength: 14 }), fc.constantFrom('', ' '))
    .map(([pieces, gap]) => pieces.join(gap));
  const outcomeOf = (parse, text) => {
    try {
      return typeof parse(text);
    } catch (error) {
      return error instanceof ScimError ? error.scimType : error;
    }
  };
  fc.assert(
    fc.property(texts, (text) => {
      expect(['object', 'invalidFilter']).toContain(outcomeOf(parseFilter, text));
      expect(['object', 'invalidPath']).toContain(outcomeOf(parsePath, text));
    }),
    { numRuns: 3000 },
  );
});
