import { fieldsAtFault, times } from '../support/client.js';
import { afterPassword } from '../support/factors.js';
import { claimsOf, registerClient } from '../support/oidc.js';
import { startServer } from '../support/server.js';

const BY_ROLE = [
  { role: 'OPS', value: 'readwrite' },
  { role: 'STAFF', value: 'readonly' },
];
const CLAIMS = {
  department: { attribute: 'Department' },
  'https://app.example/trial': { value: false },
  office: { attribute: 'office' },
  policies: { byRole: BY_ROLE, list: true },
  policy: { byRole: BY_ROLE },
  quota: { value: 0 },
};

let server, admin, anonymous, dana, session, store;
beforeAll(async () => {
  server = await startServer({ PUBLIC_URL: 'https://id.example' });
  ({ admin, anonymous } = server);
  await admin.create('/roles', { name: 'STAFF' });
  await admin.create('/roles', { name: 'OPS', includes: ['STAFF'] });
  await admin.create('/roles', { name: 'UNION' });
  dana = await admin.enrol('dana', {
    roles: ['USER', 'OPS', 'UNION'],
    attributes: { department: '<b>Sales</b>' },
  });
  session = await afterPassword(anonymous, 'dana');
  store = await registerClient(server, 'store', { claims: CLAIMS });
});

const userinfo = ({ access_token: token }) => anonymous.bearing(token).read('/oidc/userinfo');

test('the ID token and userinfo have the claims whatever the scope, and only for that application', async () => {
  const expected = {
    sub: String(dana.id),
    department: '<b>Sales</b>',
    'https://app.example/trial': false,
    policies: ['readwrite', 'readonly'],
    policy: 'readwrite',
    quota: 0,
  };
  const tokens = await store.signIn(session, { scope: 'openid' });
  expect(await claimsOf(anonymous, tokens.id_token)).toMatchObject(expected);
  const { sid: _sid, ...told } = await userinfo(tokens);
  expect(told).toEqual(expected);
  const other = await registerClient(server, 'other');
  expect(await userinfo(await other.signIn(session))).not.toHaveProperty('quota');
});

test('a refresh reads the user afresh, and a claim with no value is left out', async () => {
  const { id } = await admin.enrol('eli', { attributes: { department: 'Legal' } });
  const tokens = await store.signIn(await afterPassword(anonymous, 'eli'));
  await admin.patch(`/users/${id}`, { attributes: { department: null, office: 'Oslo' } });
  const claims = await claimsOf(
    anonymous,
    (await store.refresh(tokens.refresh_token)).body.id_token,
  );
  expect(Object.keys(CLAIMS).filter((name) => name in claims)).toEqual([
    'https://app.example/trial',
    'office',
    'quota',
  ]);
});

test('limitGroups narrows groups and Remote-Groups at once', async () => {
  const wiki = await registerClient(server, 'wiki', {
    roles: ['USER', 'ADMIN'],
    claims: { level: { byRole: [{ role: 'STAFF', value: 1 }] } },
  });
  const tokens = await wiki.signIn(session);
  const told = async () => ({
    header: (await session.get('/auth/check?app=wiki')).headers['remote-groups'],
    claim: (await userinfo(tokens)).groups.join(),
  });
  expect(await told()).toEqual({ header: 'OPS,STAFF,UNION,USER', claim: 'OPS,STAFF,UNION,USER' });
  await admin.patch(wiki.path, { limitGroups: true });
  expect(await told()).toEqual({ header: 'STAFF,USER', claim: 'STAFF,USER' });
});

test('PATCH merges claims, and PUT replaces them or leaves them alone', async () => {
  const [a, b] = [{ value: 'a' }, { value: ['b', 2] }];
  const { path } = await registerClient(server, 'edited', { claims: { a }, limitGroups: true });
  expect((await admin.put(path, {})).body).toMatchObject({ claims: { a }, limitGroups: true });
  expect((await admin.patch(path, { claims: { b } })).body.claims).toEqual({ a, b });
  expect((await admin.patch(path, { claims: { a: null } })).body.claims).toEqual({ b });
  expect((await admin.put(path, { claims: { a } })).body.claims).toEqual({ a });
  expect((await admin.patch(path, { claims: null })).body.claims).toEqual({});
  expect((await admin.put(store.path, await admin.read(store.path))).body.claims).toEqual(CLAIMS);
});

test('a role that a claim names can be renamed, but not deleted', async () => {
  const role = `/roles/${(await admin.create('/roles', { name: 'OLD' })).id}`;
  const claims = { tier: { byRole: [{ role: 'old', value: 1 }] } };
  const { path } = await registerClient(server, 'tiers', { claims });
  await admin.patch(role, { name: 'NEW' });
  expect((await admin.read(path)).claims.tier.byRole).toEqual([{ role: 'NEW', value: 1 }]);
  expect((await admin.delete(role)).status).toBe(409);
  await admin.patch(path, { claims: null });
  expect((await admin.get('/audit?role=NEW')).text).toContain('claims.tier');
  expect((await admin.delete(role)).status).toBe(204);
});

test.each(['sub', 'sid', 'groups', 'Email', '__proto__', 'constructor', '_claim_names', 'a b'])(
  'a claim cannot be named %s',
  async (name) => {
    const response = await admin.patch(store.path, { claims: { [name]: { value: 1 } } });
    expect(fieldsAtFault(response)).toEqual([422, `claims.${name}`]);
  },
);

const many = (count, value) => Object.fromEntries(times(count, (n) => [`c${n}`, { value }]));

test.each([
  ['no source', { x: {} }, 'claims.x'],
  ['two sources', { x: { value: 1, attribute: 'a' } }, 'claims.x'],
  ['a list of no roles', { x: { value: 1, list: true } }, 'claims.x'],
  ['an object as value', { x: { value: { a: 1 } } }, 'claims.x.value'],
  ['an unknown role', { x: { byRole: [{ role: 'NONE', value: 1 }] } }, 'claims.x.byRole[0].role'],
  ['too many claims', many(21, 1), 'claims'],
  ['too much text', many(16, 'x'.repeat(1024)), 'claims'],
  ['a list of claims', [], 'claims'],
])('%s is refused', async (_what, claims, field) => {
  const response = await admin.post('/applications', { name: 'refused', claims });
  expect(fieldsAtFault(response)).toEqual([422, field]);
});

test('forms add, rename and remove a claim, and the preview shows its value', async () => {
  const pages = admin.accepting('text/html');
  const { path } = await registerClient(server, 'by-form');
  const save = (fields) =>
    pages.post(`${path}/claims/byRole?_method=PUT`, new URLSearchParams(fields));
  const row = { role1: 'OPS', value1: '50', role2: '', value2: '' };
  expect((await save({ name: 'seats', ...row })).status).toBe(303);
  expect((await save({ name: 'seats', ...row })).text).toContain('Is already taken');
  expect((await pages.get(`${path}/claims/byRole?name=seats`)).text).toContain('value="50"');
  await save({ name: 'quota', replaces: 'seats', ...row });
  expect((await admin.read(path)).claims).toEqual({
    quota: { byRole: [{ role: 'OPS', value: 50 }] },
  });
  expect((await pages.get(path)).text).toContain('claims/byRole?name=quota');
  const preview = `${path}/preview?user=dana`;
  expect((await pages.get(preview)).text).toContain('quota&quot;: 50');
  expect((await session.get(preview)).status).toBe(403);
  await pages.post(`${path}/claims?name=quota&_method=DELETE`, new URLSearchParams());
  expect((await admin.read(path)).claims).toEqual({});
});
