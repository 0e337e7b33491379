import { resolve } from 'node:path';
import * as fc from 'fast-check';
import { HAL, linkIn, names, times, walk } from '../support/client.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let admin, run, everyone;
const SORTS = ['id', 'username', 'email', 'lastName', 'createdAt'];

beforeAll(async () => {
  ({ admin, run } = await startServer({
    NODE_OPTIONS: `--import=${resolve('test/support/log-queries.js')}`,
  }));
  const lastName = fc.constantFrom(null, null, 'Ng', 'ng', 'Ng a', 'Émile', 'Zed', '王', '😀');
  const stem = fc.constantFrom('a', 'B', 'é', 'z z', '张', '_');
  const people = fc.sample(
    fc.tuple(
      stem,
      fc.option(stem, { freq: 2 }),
      lastName,
      fc.boolean(),
      fc.constantFrom('USER', 'GUEST'),
    ),
    45,
  );
  const rows = people.map(([name, mail, last, enabled, role], n) => ({
    username: `${name}${n}`,
    email: mail && `${mail.replace(' ', '')}${n}@example.com`,
    lastName: last,
    enabled,
    role,
  }));
  // Each import gives its users one createdAt, so that order has ties too.
  for (const start of [0, 15, 30]) await admin.post('/users/import', rows.slice(start, start + 15));
  everyone = await admin.read('/users?size=200');
});

function sorted(users, field, direction) {
  const key = (user) => Buffer.from(field === 'id' ? '' : (user[field] ?? '').toLowerCase());
  const ascending = users.toSorted((a, b) => Buffer.compare(key(a), key(b)) || a.id - b.id);
  return names(direction === 'asc' ? ascending : ascending.toReversed());
}

test('any order, walked forwards and back, visits each user once', async () => {
  expect(everyone).toHaveLength(46);
  const filters = {
    '/users?': () => true,
    '/users?enabled=true&': (user) => user.enabled,
    '/users?q=example&': (user) => user.email,
    '/roles/3/users?': (user) => user.role.id === 3,
  };
  const walks = fc.tuple(
    fc.constantFrom(...SORTS),
    fc.constantFrom('asc', 'desc'),
    fc.integer({ min: 1, max: 17 }),
    fc.constantFrom(...Object.keys(filters)),
  );
  const everyOrder = SORTS.flatMap((field) =>
    ['asc', 'desc'].map((direction) => [[field, direction, 4, '/users?']]),
  );
  const property = fc.asyncProperty(walks, async ([field, direction, size, start]) => {
    const follow = async (url, rel) => {
      const response = await admin.get(url);
      const next = linkIn(response, rel);
      return [{ url, users: names(response.body) }, ...(next ? await follow(next, rel) : [])];
    };
    const forwards = await follow(`${start}sort=${field},${direction}&size=${size}`, 'next');
    const backwards = await follow(forwards.at(-1).url, 'prev');
    const expected = sorted(everyone.filter(filters[start]), field, direction);
    expect(forwards.flatMap((page) => page.users)).toEqual(expected);
    expect(backwards.toReversed().flatMap((page) => page.users)).toEqual(expected);
  });
  await fc.assert(property, { numRuns: 60, examples: everyOrder });
});

test('only a numbered page is counted', async () => {
  const hal = admin.accepting(HAL);
  const plain = await hal.get('/users');
  expect([
    plain.body._embedded.users.length,
    plain.body.page,
    plain.headers['x-total-count'],
    plain.body._links.last,
  ]).toEqual([20, undefined, undefined, undefined]);
  const { body, headers } = await hal.get('/users?page=1&size=10');
  expect([body.page, headers['x-total-count']]).toEqual([
    { size: 10, number: 1, totalElements: 46, totalPages: 5 },
    '46',
  ]);
  for (const [rel, number] of Object.entries({ first: 0, prev: 0, next: 2, last: 4 })) {
    const page = await hal.read(body._links[rel].href);
    expect([page.page.number, page._embedded.users[0].id]).toEqual([number, number * 10 + 1]);
  }
  expect((await hal.read('/users?page=99'))._embedded).toEqual({ users: [] });
});

test.each([
  'size=0',
  'size=201',
  'size=1.5',
  'page=-1',
  'sort=mobile',
  'sort=id,up',
  'cursor=x',
  'enabled=maybe',
  'q=a&q=b',
  'colour=',
])('?%s is a 400 that names it', async (query) => {
  const { status, body } = await admin.get(`/users?${query}`);
  expect([status, body.errors[0].field]).toEqual([400, query.split('=')[0]]);
});

test('a cursor is refused in another order', async () => {
  const next = linkIn(await admin.get('/users?sort=email'), 'next');
  expect(await admin.status(next.replace('email', 'username'))).toBe(400);
});

async function statementsOf(client, path) {
  const mark = async () => {
    const seen = run.stdout.length;
    await admin.get('/health');
    return until(
      'the mark',
      () => run.stdout.indexOf('SQL reader SELECT 1 FROM counters', seen) + 1,
    );
  };
  const from = await mark();
  expect(await client.status(path)).toBe(200);
  const to = await mark();
  return run.stdout.slice(from, to - 1).match(/^SQL .*/gm);
}

test.each([
  '/users?',
  '/users?sort=lastName&page=0&',
  '/users?q=example&',
  '/roles/2/users?effective=true&',
  '/roles?',
  '/audit?',
])('the statements for %s do not grow with the size', async (start) => {
  for (const client of [
    admin,
    admin.accepting('application/prs.hal-forms+json'),
    admin.accepting('text/html'),
  ]) {
    const { length } = await statementsOf(client, `${start}size=1`);
    expect(await statementsOf(client, `${start}size=200`)).toHaveLength(length);
    expect(length).toBeLessThanOrEqual(5);
  }
});

test('a check is one read, with a password or with a token', async () => {
  const token = admin.bearing((await admin.create('/users/1/tokens', { name: 'reads' })).secret);
  await token.read('/me');
  for (const client of [admin, token]) {
    expect(await statementsOf(client, '/auth/check?role=ADMIN')).toEqual([
      expect.stringMatching(/^SQL reader SELECT/),
    ]);
  }
});

test('counts and scans keep off the connections that checks use', async () => {
  for (const path of ['/users?page=0', '/users?q=a', '/users?enabled=false']) {
    const slow = (await statementsOf(admin, path)).filter((sql) =>
      /COUNT\(|INSTR\(|enabled = \?/.test(sql),
    );
    expect(slow).toEqual([expect.stringMatching(/^SQL scanner/)]);
  }
});

test('a walk skips and repeats no one while rows come and go', async () => {
  const seen = [];
  for (let url = '/users?sort=username&size=5'; url;) {
    const response = await admin.get(url);
    seen.push(...names(response.body));
    const last = response.body.at(-1);
    if (last.id !== 1) await admin.delete(`/users/${last.id}`);
    await admin.create('/users', { username: `!early ${seen.length}` });
    url = linkIn(response, 'next');
  }
  expect(seen).toEqual(sorted(everyone, 'username', 'asc'));
});

test('filters with more matches than are fetched up front give the same answers', async () => {
  const rows = times(1300, (n) => ({
    username: `many${String((n * 7) % 1300).padStart(4, '0')}`,
    roles: n % 2 ? 'ODD' : 'EVEN',
  }));
  await admin.post('/users/import?createRoles=true', rows);
  await admin.create('/roles', { name: 'UNUSED', includes: ['ODD'] });
  const odd = names(rows.filter((row) => row.roles === 'ODD'));
  expect(names(await walk(admin, '/users?q=many&role=ODD&sort=username&size=200'))).toEqual(
    odd.toSorted(),
  );
  expect(names(await walk(admin, '/roles/5/users?effective=true&size=200'))).toEqual(odd);
});
