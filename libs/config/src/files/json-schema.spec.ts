import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { configJsonSchema } from './json-schema.js';
import { TYPED_FIELDS } from './value-reader.js';

const shipped = JSON.parse(readFileSync('config.schema.json', 'utf8'));
const validate = new Ajv({ allowUnionTypes: true }).compile(shipped);

test('the shipped schema is current; if not, run `npm run schema`', () => {
  expect(shipped).toEqual(configJsonSchema());
});

test("it accepts the demo's file and the manual's examples", () => {
  const examples = readFileSync('docs/config.md', 'utf8').match(/(?<=```yaml\n)[^-][^`]+/g) ?? [];
  expect(examples).toHaveLength(3);
  for (const text of [readFileSync('scripts/demo.yaml', 'utf8'), ...examples])
    expect([validate(parse(text)), validate.errors]).toEqual([true, null]);
});

test.each([
  { users: [] },
  { roles: [{ name: 'A', id: 1 }] },
  { applications: [{ title: 'No name' }] },
  { applications: [{ name: 'a', clientSecret: { vault: 'a' } }] },
])('it refuses %j', (document) => {
  expect(validate(document)).toBe(false);
});

test('the reader of YAML knows every field that is a number or a boolean', () => {
  const typed = new Set<string>();
  JSON.stringify(shipped, (name, field) => {
    if (['boolean', 'integer', 'number'].includes(field?.type) && !/^\d/.test(name))
      typed.add(name);
    return field;
  });
  expect([...typed, 'value'].toSorted()).toEqual([...TYPED_FIELDS].toSorted());
});
