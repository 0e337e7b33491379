import * as fc from 'fast-check';
import { ENTERPRISE, filtered, scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

const PIECES = ['a', 'B', 'é', 'É', 'Ж', '😀', '%', '_', "'", '"', '\\', ' ', '1', '?'];
const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 3 });
const word = text.map((value) => value.trim() || undefined);

const CASE_EXACT = ['externalId', 'phoneNumbers.value'];
const SIMPLE = [
  'id',
  'userName',
  'externalId',
  'name.givenName',
  'name.familyName',
  'title',
  'displayName',
  `${ENTERPRISE}:department`,
];
const LISTS = { emails: ['value', 'type'], phoneNumbers: ['value'], groups: ['value', 'display'] };

const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const TESTS = {
  eq: (actual, wanted) => actual === wanted.trim(),
  co: (actual, wanted) => actual.includes(wanted),
  sw: (actual, wanted) => actual.startsWith(wanted),
  ew: (actual, wanted) => actual.endsWith(wanted),
  gt: (actual, wanted) => byCodePoint(actual, wanted.trim()) > 0,
  ge: (actual, wanted) => byCodePoint(actual, wanted.trim()) >= 0,
  lt: (actual, wanted) => byCodePoint(actual, wanted.trim()) < 0,
  le: (actual, wanted) => byCodePoint(actual, wanted.trim()) <= 0,
};

function valuesAt(resource, name) {
  const steps = name.startsWith(ENTERPRISE)
    ? [ENTERPRISE, name.split(':').at(-1)]
    : name.split('.');
  return steps.reduce((values, step) => values.flatMap((value) => value[step] ?? []), [resource]);
}

/** Filters as their text, and as a plain test of a resource. */
function filtersOn(names, value, prefix = '', more = []) {
  const comparison = fc
    .tuple(fc.constantFrom(...names), fc.constantFrom(...Object.keys(TESTS), 'ne', 'pr'), value)
    .map(([name, operator, wanted]) => {
      const fold = (given) => (CASE_EXACT.includes(prefix + name) ? given : given.toLowerCase());
      const some = (resource, test) =>
        valuesAt(resource, name).some((actual) => test(fold(actual), fold(wanted)));
      if (operator === 'pr')
        return { text: `${name} pr`, holds: (resource) => some(resource, () => true) };
      return {
        text: `${name} ${operator} ${JSON.stringify(wanted)}`,
        holds: (resource) =>
          operator === 'ne' ? !some(resource, TESTS.eq) : some(resource, TESTS[operator]),
      };
    });
  return fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 2 },
      fc.oneof({ arbitrary: comparison, weight: 3 }, ...more),
      tie('filter').map((inner) => ({
        text: `not (${inner.text})`,
        holds: (resource) => !inner.holds(resource),
      })),
      fc.tuple(tie('filter'), fc.constantFrom('and', 'or'), tie('filter')).map(([a, join, b]) => ({
        text: `(${a.text} ${join} ${b.text})`,
        holds: (resource) =>
          [a, b][join === 'and' ? 'every' : 'some']((part) => part.holds(resource)),
      })),
    ),
  })).filter;
}

function filtersOf(resources, simple, lists, more = []) {
  const names = [
    ...simple,
    ...Object.entries(lists).flatMap(([list, parts]) => parts.map((part) => `${list}.${part}`)),
  ];
  const stored = resources.flatMap((resource) => names.flatMap((name) => valuesAt(resource, name)));
  const value = fc.oneof(
    text,
    fc.constantFrom(...stored),
    fc.constantFrom(...stored).map((given) => given.toUpperCase()),
  );
  const bracketed = Object.entries(lists).map(([list, parts]) =>
    filtersOn(parts, value, `${list}.`).map((inner) => ({
      text: `${list}[${inner.text}]`,
      holds: (resource) => (resource[list] ?? []).some(inner.holds),
    })),
  );
  return filtersOn(names, value, '', [...bracketed, ...more]);
}

let scim, users, groups;
beforeAll(async () => {
  scim = await scimClient((await startServer()).admin);
  const ids = [];
  for (const [n, [a, b, c, d, e, f, g]] of fc
    .sample(fc.array(word, { minLength: 7, maxLength: 7 }), 24)
    .entries()) {
    const user = await scim.create('/Users', {
      userName: `${a ?? ''}-${n}`,
      externalId: b,
      name: { givenName: c, familyName: d },
      title: e,
      displayName: a,
      active: n % 3 > 0,
      emails: f && [{ value: `${f.replaceAll(' ', '')}@${n}`, type: c }],
      phoneNumbers: g && [{ value: g }],
      [ENTERPRISE]: { department: g },
    });
    ids.push(user.id);
  }
  for (const [n, [name, members]] of fc
    .sample(fc.tuple(word, fc.subarray(ids, { maxLength: 6 })), 8)
    .entries())
    await scim.create('/Groups', {
      displayName: `${name ?? ''},${n}`,
      externalId: name,
      members: members.map((value) => ({ value })),
    });
  users = (await scim.read('/Users')).Resources;
  groups = (await scim.read('/Groups')).Resources;
});

async function expectAgreement(path, resources, filters, numRuns) {
  const agrees = async (filter) => {
    const { Resources, totalResults } = await scim.read(
      filtered(path, filter.text, { attributes: 'id' }),
    );
    const expected = resources.filter(filter.holds).map(({ id }) => id);
    expect([filter.text, totalResults, Resources.map(({ id }) => id)]).toEqual([
      filter.text,
      expected.length,
      expected,
    ]);
  };
  await fc.assert(fc.asyncProperty(filters, agrees), { numRuns });
}

test('a filter finds the users that a plain evaluation does', () => {
  const active = fc
    .boolean()
    .map((value) => ({ text: `active eq ${value}`, holds: (user) => user.active === value }));
  const created = fc.constantFrom(...users).map(({ meta }) => ({
    text: `meta.created ge "${meta.created}"`,
    holds: (user) => user.meta.created >= meta.created,
  }));
  return expectAgreement('/Users', users, filtersOf(users, SIMPLE, LISTS, [active, created]), 400);
});

test('a filter finds the groups that a plain evaluation does', () =>
  expectAgreement(
    '/Groups',
    groups,
    filtersOf(groups, ['id', 'displayName', 'externalId'], { members: ['value', 'display'] }),
    150,
  ));
