import { HOUR, linkIn, names, times, walk } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { patchOf, scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

let admin, clock, server;
beforeAll(async () => {
  clock = newClock();
  server = await startServer(clock.settings);
  ({ admin } = server);
  await admin.create('/roles', { name: 'PROD', permissions: ['db:write'] });
  await admin.create('/roles', { name: 'LEAD', includes: ['PROD'] });
});

const holders = async (query) =>
  (await walk(admin, `/access?${new URLSearchParams(query)}`)).map(({ user }) => user.username);

test('it says who holds something and why, also as CSV in which no name is a formula', async () => {
  const expiresAt = new Date(clock.now() + HOUR).toISOString();
  const ann = await admin.create('/users', {
    username: '=ann',
    roles: ['USER', { name: 'LEAD', expiresAt }],
  });
  await admin.create('/users', { username: 'off', roles: ['PROD'], enabled: false });
  const { links } = await admin.read('/roles/4');
  for (const path of [
    '/access?permission=db:write',
    '/access?role=4',
    links.find(({ rel }) => rel === 'access').href,
  ])
    expect(await admin.read(path)).toMatchObject([
      { user: { id: ann.id, username: '=ann' }, via: ['LEAD', 'PROD'], expiresAt },
    ]);
  for (const { text, headers } of [
    await admin.accepting('text/csv').get('/access?role=prod'),
    await admin.get('/access.csv?role=prod'),
  ])
    expect([headers['content-type'], text]).toEqual([
      'text/csv; charset=utf-8',
      `\uFEFFid,username,via,expiresAt,requestId\r\n${ann.id},'=ann,"LEAD,PROD",${expiresAt},\r\n`,
    ]);
  expect([
    await holders({ permission: 'users:write' }),
    await holders({ role: 'NONE' }),
    await holders({ permission: 'DB:write' }),
  ]).toEqual([['admin'], [], []]);
  expect([
    await holders({ role: 'PROD', user: ann.id }),
    await holders({ role: 'PROD', user: 1, page: 0 }),
  ]).toEqual([['=ann'], []]);
  const at = await clock.mark();
  await clock.advance(HOUR, server);
  await admin.post(`/users/${ann.id}/roles`, { role: 'GUEST' });
  expect([await holders({ role: 'PROD' }), await holders({ role: 'PROD', at })]).toEqual([
    [],
    ['=ann'],
  ]);
});

test('it needs users:read, and audit:read too for the past', async () => {
  const callers = [];
  for (const permissions of [[], ['users:read'], ['audit:read'], ['users:read', 'audit:read']]) {
    const name = `may ${permissions.join(' ')}`.replaceAll(':', '-').trim();
    await admin.create('/roles', { name, permissions });
    callers.push(await admin.enrol(name, { role: name }));
  }
  const at = await clock.mark();
  const statuses = [];
  for (const { client, path } of callers) {
    const paths = [
      '/access?role=PROD',
      `/access?role=PROD&at=${at}`,
      `/access.csv?role=PROD&at=${at}`,
      `/users/1/authorities?at=${at}`,
      `${path}/authorities?at=${at}`,
    ];
    statuses.push((await Promise.all(paths.map(client.status))).join());
  }
  expect(statuses).toEqual([
    '403,403,403,403,403',
    '200,403,403,403,403',
    '403,403,403,403,200',
    '200,200,200,200,200',
  ]);
});

test.each([
  ['/access', 'role or permission is required'],
  ['/access?role=A&permission=b', 'cannot stand beside'],
  ['/access?role=A&at=yesterday', 'ISO 8601'],
  ['/access?role=A&at=2999-01-01', 'in the future'],
  ['/access?role=A&at=2020-01-01T10:00', /before the history begins, at 20\d\d-.*Z/],
  ['/users/1/authorities?at=2020-01-01', 'before the history begins'],
])('%s is a 400', async (path, cause) => {
  expect(await admin.get(path)).toMatchObject({
    status: 400,
    body: { detail: expect.stringMatching(cause) },
  });
});

test.each([
  ['', 200, 'Name a role, a permission or an application.'],
  ['?role=NONE', 200, 'There is no role of this name.'],
  ['?role=A&1xZ=1', 400, '1xZ is not known.'],
])('the page keeps its form for /access%s', async (query, status, text) => {
  const page = await admin.accepting('text/html').get(`/access${query}`);
  expect([page.status, page.text.includes('role="search"'), page.text.includes(text)]).toEqual([
    status,
    true,
    true,
  ]);
});

test('imports, SCIM and deletions are in the history, and pages walk it in both directions', async () => {
  const people = times(450, (n) => `p${n}`);
  const send = (roleOf, query = '') =>
    admin.post(
      `/users/import${query}`,
      people.map((username, n) => ({ username, roles: roleOf(n) })),
    );
  const marks = [await clock.mark()];
  await send((n) => [['PROD'], ['LEAD'], ['PROD', 'LEAD']][n % 3]);
  marks.push(await clock.mark());
  await send((n) => (n % 2 ? ['LEAD'] : ['USER']), '?existing=update');
  await send(() => ['GUEST'], '?existing=update&dryRun=true');
  marks.push(await clock.mark());
  const scim = await scimClient(admin);
  const [first] = await admin.read('/users?username=p1');
  await scim.patch(
    `/Users/${first.id}`,
    patchOf({ op: 'replace', path: 'userName', value: 'renamed' }),
  );
  marks.push(await clock.mark());
  await admin.delete('/roles/5?members=delete');
  marks.push(await clock.mark());

  const odd = people.filter((_, n) => n % 2);
  for (const [n, expected] of [[], people, odd, odd.with(0, 'renamed'), []].entries()) {
    const query = { permission: 'db:write', at: marks[n], size: 70 };
    expect([await holders(query), await holders({ ...query, sort: 'id,desc' })]).toEqual([
      expected,
      expected.toReversed(),
    ]);
    const csv = await admin.get(`/access.csv?permission=db:write&at=${marks[n]}`);
    expect(
      csv.text
        .split('\r\n')
        .slice(1, -1)
        .map((line) => line.split(',')[1]),
    ).toEqual(expected);
  }
  const numbered = await admin.get(`/access?role=PROD&at=${marks[1]}&page=2`);
  expect([numbered.headers['x-total-count'], names(numbered.body.map(({ user }) => user))]).toEqual(
    ['450', people.slice(40, 60)],
  );
  const before = await admin.read(linkIn(numbered, 'prev').replace(/&page=\d+/, ''));
  expect(names(before.map(({ user }) => user))).toEqual(people.slice(20, 40));
  expect([
    await admin.status(`/users/${first.id}`),
    names((await admin.read(`/users/${first.id}/authorities?at=${marks[2]}&q=r`)).roles),
  ]).toEqual([404, ['PROD']]);
});
