import { HOUR, inMs, names, times } from '../support/client.js';
import { startServer } from '../support/server.js';

const SECRET = 'a-secret-of-more-than-thirty-two-characters';
const PROVIDER = { name: 'corp', issuer: 'https://id.corp.test', clientId: 'rolebook' };
const WHOLE = {
  roles: [
    { name: 'SUPPORT', includes: ['BILLING', 'USER'], approvers: 'LEAD', maxHours: 4 },
    { name: 'LEAD', description: 'Leads\nthe team', requiresSecondFactor: true, approvers: 'LEAD' },
    { name: 'BILLING', permissions: ['invoices:refund', 'invoices:read'] },
    { name: 'Sales', provisioned: true, externalId: 'g-1' },
    { name: 'USER', description: 'Staff' },
  ],
  applications: [
    {
      name: 'wiki',
      clientId: 'Wiki',
      roles: ['SUPPORT', 'BILLING'],
      apis: ['wiki', 'ledger'],
      audience: 'https://wiki.test',
      clientSecret: SECRET,
    },
    {
      name: 'ledger',
      audience: 'https://ledger.test',
      claims: { tier: { byRole: [{ role: 'LEAD', value: 2 }] } },
    },
    { name: 'charts', product: 'grafana', url: 'https://charts.test', postLogoutRedirectUris: [] },
    {
      name: 'cli',
      public: true,
      deviceFlow: true,
      redirectUris: ['http://127.0.0.1/b', 'http://127.0.0.1/a'],
    },
    { name: 'cron', serviceUser: 'robot' },
  ],
  providers: [
    {
      ...PROVIDER,
      clientSecret: SECRET,
      domains: ['corp.test', 'b.test'],
      createUsers: true,
      roles: ['USER'],
      groupRoles: [
        { group: 'z', role: 'LEAD' },
        { group: 'a', role: 'BILLING' },
      ],
    },
  ],
};

let admin, anonymous, other;
beforeAll(async () => {
  [{ admin, anonymous }, { admin: other }] = await Promise.all([startServer(), startServer()]);
  await other.create('/users', { username: 'first' });
  for (const each of [admin, other]) await each.create('/users', { username: 'robot' });
});

const newestEvent = async () => (await admin.read('/audit'))[0].id;
const summaryOf = ({ changes }) =>
  changes.map(({ action, type, name }) => `${action} ${type} ${name}`);
const rolesOf = async ({ id }) => names((await admin.read(`/users/${id}`)).roles).toSorted();
const itemOf = async (list, name) =>
  (await admin.read('/config'))[list].find((item) => item.name === name);

/** Every list the other way round, but for the rules of a claim, where the first match counts. */
function reversed(value, key) {
  if (Array.isArray(value))
    return key === 'byRole' ? value : value.map((item) => reversed(item)).toReversed();
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, reversed(item, name)]),
  );
}

/** Also checks that the plan wrote nothing, and said what the apply then did. */
async function apply(document, query = '') {
  const before = await newestEvent();
  const planned = await admin.post(`/config/plan${query}`, document);
  expect(await newestEvent()).toBe(before);
  const { status, body } = await admin.put(`/config${query}`, document);
  expect({ status, body }).toEqual({ status: 200, body: planned.body });
  return body;
}

describe('a whole document', () => {
  test('is applied and audited as the single changes are, and shows no secret', async () => {
    const plan = await apply(WHOLE);
    expect(summaryOf(plan)).toEqual([
      ...['BILLING', 'LEAD', 'SUPPORT', 'Sales'].map((name) => `create role ${name}`),
      'update role USER',
      ...['charts', 'cli', 'cron', 'ledger', 'wiki'].map((name) => `create application ${name}`),
      'create provider corp',
    ]);
    const events = await admin.read('/audit?size=11');
    expect(events.map(({ action, target }) => `${action} ${target.name}`).toSorted()).toEqual(
      plan.changes.map(({ action, type, name }) => `${type}.${action}d ${name}`).toSorted(),
    );
    expect(JSON.stringify([plan, events, await admin.read('/config')])).not.toContain(SECRET);
    expect(await itemOf('applications', 'charts')).toMatchObject({
      title: 'Grafana',
      redirectUris: ['https://charts.test/login/generic_oauth'],
      postLogoutRedirectUris: [],
    });
  });

  test('changes nothing the second time, in any order, and neither does its export', async () => {
    const before = await newestEvent();
    for (const document of [WHOLE, reversed(WHOLE), await admin.read('/config')])
      expect(await apply(document, '?prune=true')).toEqual({ changes: [], access: [] });
    expect(await newestEvent()).toBe(before);
  });

  test("gives the same export on an empty installation, once it has the provider's secret", async () => {
    const exported = await admin.read('/config');
    expect((await other.put('/config', exported)).body.errors).toMatchObject([
      { field: 'providers[0].clientSecret', code: 'value-required' },
    ]);
    const providers = exported.providers.map((provider) => ({ ...provider, clientSecret: SECRET }));
    expect((await other.put('/config', { ...exported, providers })).status).toBe(200);
    expect((await other.get('/config')).text).toBe((await admin.get('/config')).text);
  });
});

test('a field that is left out has its default, but a secret is kept', async () => {
  const isAccepted = async (secret) =>
    (
      await anonymous
        .as('Wiki', secret)
        .post('/oidc/introspect', new URLSearchParams({ token: 'x' }))
    ).status === 200;
  const wiki = { name: 'wiki', deviceFlow: true };
  await apply({ applications: [wiki], providers: [PROVIDER] });
  expect([await itemOf('applications', 'wiki'), await isAccepted(SECRET)]).toEqual([
    { ...wiki, clientId: 'Wiki' },
    true,
  ]);

  const clientSecret = `${SECRET}!`;
  const plan = await apply({
    applications: [{ ...wiki, clientSecret }],
    providers: [{ ...PROVIDER, clientSecret }],
  });
  expect(plan.changes.map(({ changes }) => changes)).toEqual(
    times(2, () => ({ clientSecret: { from: '(hidden)', to: '(new)' } })),
  );
  expect([await isAccepted(SECRET), await isAccepted(clientSecret)]).toEqual([false, true]);
  await apply(WHOLE);
});

test('two roles can swap an inclusion, and two APIs their audiences, in either order', async () => {
  for (const [one, two] of [
    ['A', 'B'],
    ['B', 'A'],
    ['A', 'B'],
  ]) {
    const roles = [{ name: one, includes: [two] }, { name: two }].toSorted((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    const applications = [
      { name: 'a', audience: `urn:${one}` },
      { name: 'b', audience: `urn:${two}` },
    ];
    await apply({ roles, applications });
    expect([
      await itemOf('roles', 'A'),
      await itemOf('roles', 'B'),
      await itemOf('applications', 'a'),
    ]).toEqual([...roles, applications[0]]);
  }
});

test('an API that loses its audience leaves the clients that the document does not list', async () => {
  const { changes } = await apply({ applications: [{ name: 'ledger' }] });
  expect(changes[1]).toMatchObject({
    name: 'wiki',
    changes: { apis: { from: ['wiki', 'ledger'], to: ['wiki'] } },
  });
  await apply(WHOLE);
});

describe('members', () => {
  test('are the permanent direct ones, and grants with an end are left alone', async () => {
    await apply({ roles: [{ name: 'TEAM' }] });
    const ann = await admin.create('/users', { username: 'ann' });
    const bo = await admin.create('/users', { username: 'bo', role: 'TEAM' });
    const cy = await admin.create('/users', {
      username: 'cy',
      roles: ['USER', { name: 'TEAM', expiresAt: inMs(HOUR) }],
    });
    expect(await apply({ roles: [{ name: 'TEAM' }] })).toMatchObject({ changes: [] });

    const document = { roles: [{ name: 'TEAM', members: ['ANN', 'ann'] }] };
    const plan = await apply(document);
    expect(plan.changes.at(-1)).toEqual({
      action: 'update',
      type: 'role',
      name: 'TEAM',
      changes: { members: { from: ['bo'], to: ['ann'] } },
    });
    expect(plan.access).toContainEqual({
      type: 'role',
      name: 'TEAM',
      gained: 1,
      lost: 1,
      examples: ['bo', 'ann'],
    });
    expect(await Promise.all([ann, bo, cy].map(rolesOf))).toEqual([
      ['TEAM', 'USER'],
      ['GUEST'],
      ['TEAM', 'USER'],
    ]);
    document.roles.push({ name: 'GUEST', description: 'Guest user', members: [] });
    expect(await apply(document)).toMatchObject({ changes: [] });
  });

  test('of ADMIN can pass to someone else, who then passes them back', async () => {
    const { client } = await admin.enrol('heir');
    const handTo = (member) => ({
      roles: [{ name: 'ADMIN', description: 'Administrator', members: [member] }],
    });
    expect((await admin.put('/config', handTo('heir'))).status).toBe(200);
    expect((await admin.put('/config', handTo('admin'))).status).toBe(403);
    expect((await client.put('/config', handTo('admin'))).status).toBe(200);
  });
});

describe('a fault names its field, and nothing is written', () => {
  beforeAll(async () => {
    await admin.create('/users', { username: 'twin@corp.test' });
    await admin.create('/users', { username: 'real', email: 'twin@corp.test' });
  });
  const fine = { name: 'FINE' };

  test.each([
    [
      'an unknown key',
      { roles: [fine, { name: 'X', include: [] }] },
      ['roles[1].include unknown-field'],
    ],
    [
      'a name that is listed twice',
      { roles: [fine, { name: 'fine' }] },
      ['roles[1].name name-listed-twice'],
    ],
    [
      'a cycle',
      {
        roles: [
          { name: 'X', includes: ['Y'] },
          { name: 'Y', includes: ['X'] },
        ],
      },
      ['roles[0].includes inclusion-cycle', 'roles[1].includes inclusion-cycle'],
    ],
    [
      'a cycle through a stored role',
      { roles: [{ name: 'BILLING', includes: ['SUPPORT'] }] },
      ['roles[0].includes inclusion-cycle'],
    ],
    [
      'ADMIN for everyone',
      {
        roles: [
          { name: 'X', includes: ['ADMIN'] },
          { name: 'USER', includes: ['X'] },
        ],
      },
      ['roles[0].includes admin-for-everyone', 'roles[1].includes admin-for-everyone'],
    ],
    [
      'an unknown member',
      { roles: [{ ...fine, members: ['robot', 'nobody'] }] },
      ['roles[0].members[1] unknown-user'],
    ],
    [
      'a member whose name stands for two users',
      { roles: [{ ...fine, members: ['twin@corp.test'] }] },
      ['roles[0].members[0] ambiguous-name'],
    ],
    [
      'the loss of the last admin',
      { roles: [fine, { name: 'ADMIN', members: ['robot'] }] },
      ['roles[1].members last-admin'],
    ],
    [
      'an unknown role',
      { roles: [fine], applications: [{ name: 'x', roles: ['NONE'] }] },
      ['applications[0].roles[0] unknown-role'],
    ],
    [
      'a client id that is taken',
      { applications: [{ name: 'x', clientId: 'Wiki' }] },
      ['applications[0].clientId already-taken'],
    ],
    [
      'a new issuer without the secret',
      { providers: [{ ...PROVIDER, issuer: 'https://else.test' }] },
      ['providers[0].clientSecret new-issuer-needs-secret'],
    ],
    ['no list', {}, [' empty-config']],
    ['a list that is cut off before its first item', { roles: null }, ['roles wrong-type']],
  ])('%s', async (_, document, faults) => {
    const before = await newestEvent();
    for (const { body } of [
      await admin.post('/config/plan', document),
      await admin.put('/config', document),
    ])
      expect(body.errors?.map(({ field, code }) => `${field} ${code}`)).toEqual(faults);
    expect(await newestEvent()).toBe(before);
  });
});

test('YAML with no mark at its end neither opens its last application nor prunes a whole list', async () => {
  const codesFor = async (path, text) =>
    (await admin.post(path, text)).body.errors?.map(({ code }) => code);
  const [opening, emptying] = [
    'applications:\n  - name: wiki\n',
    'providers: []\napplications:\n  - name: w\n',
  ];
  expect(await codesFor('/config/plan', opening)).toEqual(['roles-may-be-cut-off']);
  expect(await codesFor('/config/plan?prune=true', emptying)).toEqual(['list-may-be-cut-off']);
  expect(await codesFor('/config/plan', `${opening}...\n`)).toBeUndefined();
});

describe('pruning', () => {
  test('refuses to delete a role that something else still names', async () => {
    const { body } = await admin.put('/config?prune=true', { roles: [], applications: [] });
    expect(body.errors.map(({ message }) => message)).toEqual(
      ['LEAD', 'BILLING'].map(
        (role) => `leaves out ${role}, which is still named by the sign-in provider corp`,
      ),
    );
    const kept = await admin.put('/config?prune=true', { roles: [], providers: [] });
    expect(kept.body.detail).toContain('still named by the application wiki');
  });

  test('deletes only in the lists that are given, and never a built-in or provisioned role', async () => {
    await apply({ roles: [{ name: 'Sales', provisioned: true, includes: ['A'], approvers: 'B' }] });
    const dee = await admin.create('/users', {
      username: 'dee',
      roles: ['A', { name: 'B', expiresAt: inMs(HOUR) }],
    });
    const empty = { roles: [], applications: [], providers: [] };
    expect(await apply(empty)).toMatchObject({ changes: [] });
    expect(summaryOf(await apply({ providers: [] }, '?prune=true'))).toEqual([
      'delete provider corp',
    ]);

    const { access } = await apply(empty, '?prune=true');
    expect(access).toContainEqual({
      type: 'role',
      name: 'B',
      gained: 0,
      lost: 1,
      examples: ['dee'],
    });
    const { roles, applications } = await admin.read('/config');
    expect([names(roles), roles[2], applications, await rolesOf(dee)]).toEqual([
      ['ADMIN', 'GUEST', 'Sales', 'USER'],
      { name: 'Sales', provisioned: true },
      [],
      ['GUEST'],
    ]);
  });
});
