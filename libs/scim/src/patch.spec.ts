import * as fc from 'fast-check';
import { readPatch } from './operations.js';
import { patched } from './patch.js';
import { ResourceType } from './schema.js';
import { ScimError } from './scim-error.js';

const URN = 'urn:example:2.0:Extra';
const named = (...names) => names.map((name) => ({ name }));
const schema = (id, attributes) => ({ id, name: '', description: '', attributes });
const type = new ResourceType(
  '/Things',
  schema('urn:example:2.0:Thing', [
    { name: 'active', type: 'boolean' },
    { name: 'name', subAttributes: named('given', 'family') },
    {
      name: 'emails',
      multiValued: true,
      subAttributes: [...named('value', 'type'), { name: 'primary', type: 'boolean' }],
    },
  ]),
  [schema(URN, [{ name: 'manager', subAttributes: named('value') }])],
);
const work = { value: 'a@x', type: 'work', primary: true };
const thing = { active: true, name: { given: 'A', family: 'B' }, emails: [work] };
const after = (...operations) => patched(thing, readPatch(type, { operations }));

test.each([
  [{ op: 'Replace', path: 'ACTIVE', value: 'False' }, { active: false }],
  [{ op: 'replace', path: 'active', value: [{ value: 'False' }] }, { active: false }],
  [
    { op: 'replace', value: { id: '7', 'name.given': 'C', shoe: 1 } },
    { name: { given: 'C', family: 'B' } },
  ],
  [
    { op: 'replace', path: 'urn:example:2.0:Thing:name', value: { Family: null } },
    { name: { given: 'A' } },
  ],
  [{ op: 'remove', path: 'name' }, { name: undefined }],
  [{ op: 'Add', path: `${URN}:manager`, value: '7' }, { [URN]: { manager: { value: '7' } } }],
  [
    { op: 'Add', path: 'manager', value: [{ $ref: 'x', value: '7' }] },
    { [URN]: { manager: { value: '7' } } },
  ],
  [
    { op: 'add', value: { [URN]: { manager: { value: '7' } } } },
    { [URN]: { manager: { value: '7' } } },
  ],
  [
    { op: 'add', path: 'emails[type eq "home"].value', value: 'b@x' },
    { emails: [work, { type: 'home', value: 'b@x' }] },
  ],
  [
    { op: 'add', value: { 'emails[type eq "Work"].value': 'b@x' } },
    { emails: [{ ...work, value: 'b@x' }] },
  ],
  [{ op: 'add', path: 'emails', value: [work] }, {}],
  [
    { op: 'add', path: 'emails', value: { value: 'b@x', primary: 'True' } },
    {
      emails: [
        { ...work, primary: false },
        { value: 'b@x', primary: true },
      ],
    },
  ],
  [{ op: 'remove', path: 'emails[not (type eq "work")]' }, {}],
  [{ op: 'remove', path: 'emails', value: [{ value: 'b@x' }] }, {}],
  [{ op: 'remove', path: 'emails[value ew "@X"]' }, { emails: [] }],
  [{ op: 'add', path: 'addresses[type eq "work"].street', value: 'Elm' }, {}],
])('%j, once or twice', (operation, changes) => {
  expect(after(operation)).toEqual({ ...thing, ...changes });
  expect(after(operation, operation)).toEqual({ ...thing, ...changes });
});

test.each([
  [{ op: 'move', path: 'active' }, 'invalidSyntax'],
  [{ op: 'remove' }, 'noTarget'],
  [{ op: 'replace', path: 'active' }, 'invalidValue'],
  [{ op: 'replace', path: 'active', value: 'no' }, 'invalidValue'],
  [{ op: 'replace', path: 'name', value: 'A B' }, 'invalidValue'],
  [{ op: 'replace', path: 'id', value: '7' }, 'mutability'],
  [{ op: 'replace', path: 'name[given pr]', value: {} }, 'invalidPath'],
  [{ op: 'replace', path: 'emails[type sw "h"].value', value: 'b@x' }, 'noTarget'],
])('refuses %j', (operation, scimType) => {
  expect(() => after(operation)).toThrow(expect.objectContaining({ scimType }));
});

const repeated = (length, operation) => Array.from({ length }, () => operation);

test.each([
  ['a long value', [{ op: 'add', path: 'emails', value: 'É'.repeat(1025) }], '1024 characters'],
  [
    'many operations on a list',
    repeated(201, { op: 'remove', path: 'emails.type' }),
    '200 comparisons',
  ],
  [
    'large filters',
    repeated(3, { op: 'remove', path: `emails[${Array(99).fill('type pr').join(' or ')}]` }),
    '200 comparisons',
  ],
  ['many paths', repeated(12_501, { op: 'add', value: { active: true } }), '25000 paths'],
  ['long paths', repeated(200, { op: 'remove', path: 'a'.repeat(8000) }), '1000000 characters'],
])('refuses %s, which would hold up the server', (_what, operations, cause) => {
  expect(() => after(...operations)).toThrow(cause);
});

test('any operations are applied or refused, and touch neither the original nor a prototype', () => {
  const word = fc.constantFrom(
    'active',
    'name',
    'given',
    'emails',
    'value',
    'type',
    'manager',
    URN,
    '__proto__',
    'constructor',
    'prototype',
  );
  const path = fc.oneof(
    fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join('.')),
    fc
      .tuple(word, word, fc.constantFrom('eq "work"', 'pr', 'co x'), fc.option(word))
      .map(([list, part, test, sub]) => `${list}[${part} ${test}]${sub ? `.${sub}` : ''}`),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, 'False', 'x', 1),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(path, tie('value'), { maxKeys: 3 }),
    ),
  }));
  const operation = fc.record(
    { op: fc.constantFrom('add', 'Replace', 'remove'), path, value },
    { requiredKeys: ['op'] },
  );
  const original = JSON.stringify(thing);
  const inherited = Object.getOwnPropertyNames(Object.prototype);
  const outcomeOf = (operations) => {
    try {
      return Object.keys(after(...operations)).every((key) => type.find(key));
    } catch (error) {
      return error instanceof ScimError || error;
    }
  };
  fc.assert(
    fc.property(fc.array(operation, { maxLength: 3 }), (operations) => {
      expect(outcomeOf(operations)).toBe(true);
    }),
    { numRuns: 2000 },
  );
  expect([JSON.stringify(thing), Object.getOwnPropertyNames(Object.prototype)]).toEqual([
    original,
    inherited,
  ]);
});
