import { HAL, HOUR, inMs, PASSWORD, walk } from '../support/client.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let admin, database, clerk, role, user, secret;
const expiresAt = inMs(HOUR);
const actionsOf = async (query) =>
  (await admin.read(`/audit?${query}`)).map((event) => event.action).toReversed();

beforeAll(async () => {
  ({ admin, database } = await startServer());
  clerk = await admin.enrol('clerk', { role: 'ADMIN' });
  const { client } = clerk;
  role = await client.create('/roles', { name: 'CLUB' });
  user = await client.enrol('member', { firstName: 'Old' });
  await client.patch(user.path, { firstName: 'New', enabled: true });
  await client.patch(user.path, { firstName: 'New' });
  await client.patch(user.path, { firstName: 'Refused', username: 'admin' });
  await client.post(`${user.path}/roles`, { role: 'CLUB', expiresAt });
  await client.post(`${user.path}/roles`, { role: 'CLUB' });
  await client.post(`${user.path}/password`, { password: 'a new password' });
  ({ secret } = await client.create(`${user.path}/tokens`, { name: 'script' }));
  await client.delete(`${user.path}/tokens/1`);
  await client.patch(`/roles/${role.id}`, { permissions: ['club:enter'] });
  await client.delete(`/roles/${role.id}?members=revoke`);
  await client.delete(user.path);
  await admin.delete(clerk.path);
});

test('each change is there with its values and names, though actor and target are gone', async () => {
  const events = (await admin.read(`/audit?actor=${clerk.id}`)).toReversed();
  expect(events.map(({ action, target, changes }) => [action, target.name, changes])).toEqual([
    ['role.created', 'CLUB', expect.objectContaining({ name: { from: null, to: 'CLUB' } })],
    ['user.created', 'member', expect.objectContaining({ roles: { from: null, to: ['USER'] } })],
    ['user.updated', 'member', { firstName: { from: 'Old', to: 'New' } }],
    [
      'grant.created',
      'member',
      { role: { from: null, to: 'CLUB' }, expiresAt: { from: null, to: expiresAt } },
    ],
    [
      'grant.updated',
      'member',
      { role: { from: 'CLUB', to: 'CLUB' }, expiresAt: { from: expiresAt, to: null } },
    ],
    ['password.changed', 'member', {}],
    ['token.created', 'member', expect.objectContaining({ token: { from: null, to: 'script' } })],
    ['token.revoked', 'member', expect.objectContaining({ token: { from: 'script', to: null } })],
    ['role.updated', 'CLUB', { permissions: { from: [], to: ['club:enter'] } }],
    ['grant.revoked', 'member', { role: { from: 'CLUB', to: null } }],
    ['role.deleted', 'CLUB', expect.objectContaining({ name: { from: 'CLUB', to: null } })],
    ['user.deleted', 'member', expect.objectContaining({ firstName: { from: 'New', to: null } })],
  ]);
  expect(events[0].actor).toEqual({ id: clerk.id, username: 'clerk' });
});

test('it holds no secret', async () => {
  const trail = JSON.stringify(await walk(admin, '/audit?size=5'));
  for (const text of [PASSWORD, 'a new password', 'argon2', secret])
    expect(trail).not.toContain(text);
});

test('filters take ids or names, also of the deleted, and times', async () => {
  const aboutRole = [
    'role.created',
    'grant.created',
    'grant.updated',
    'role.updated',
    'grant.revoked',
    'role.deleted',
  ];
  expect([await actionsOf('role=club'), await actionsOf(`role=${role.id}`)]).toEqual([
    aboutRole,
    aboutRole,
  ]);
  expect(await actionsOf('user=CLERK')).toEqual(['user.created', 'user.deleted']);
  expect(await actionsOf('actor=rolebook:setup')).toEqual(['user.created']);
  expect(await actionsOf('actor=clerk&user=member')).toHaveLength(9);
  expect(await actionsOf(`until=${clerk.createdAt}&since=${clerk.createdAt}`)).toEqual([
    'user.created',
  ]);
  expect((await admin.accepting(HAL).read(`/audit?since=${expiresAt}`))._embedded).toEqual({
    events: [],
  });
  expect(await admin.status('/audit?since=yesterday')).toBe(400);
});

test('a change whose event cannot be stored is not made', async () => {
  await database.query('ALTER TABLE audit_events RENAME TO elsewhere');
  const { status, text } = await admin.post('/users', { username: 'unrecorded' });
  await database.query('ALTER TABLE elsewhere RENAME TO audit_events');
  expect([status, text]).toEqual([500, expect.not.stringContaining('audit_events')]);
  expect(await admin.read('/users?username=unrecorded')).toEqual([]);
});

test('retention is a setting', async () => {
  const before = await walk(admin, '/audit');
  await database.query(`UPDATE audit_events SET at = at - ${31 * 24 * HOUR} WHERE id <= 3`);
  await startServer({ AUDIT_RETENTION_DAYS: '30' }, { database });
  await until('the sweep', async () => (await admin.status('/audit/1')) === 404);
  expect(await walk(admin, '/audit')).toEqual(before.slice(0, -3));
});

test('a filter of digits finds that name as well as that id', async () => {
  const server = await startServer();
  await server.admin.create('/roles', { name: '2024' });
  const { client } = await server.admin.enrol('100234', { roles: ['2024', 'ADMIN'] });
  await client.create('/users', { username: '2' });
  const targets = async (query) =>
    (await server.admin.read(`/audit?${query}`)).map(({ target }) => target.name);
  expect(
    await Promise.all(['user=100234', 'actor=100234', 'role=2024', 'user=2'].map(targets)),
  ).toEqual([['100234'], ['2'], ['100234', '2024'], ['2', '100234']]);
  const { text } = await server.admin.accepting('text/html').get('/users/2');
  expect(text.match(/Added user/g)).toHaveLength(1);
});

test('a token event tells namesakes apart', async () => {
  const first = await admin.create('/users/1/tokens', { name: 'twin' });
  const second = await admin.create('/users/1/tokens', { name: 'twin' });
  await admin.delete(`/users/1/tokens/${first.id}`);
  expect((await admin.read('/audit?size=2')).map(({ changes }) => changes.tokenId)).toEqual([
    { from: first.id, to: null },
    { from: null, to: second.id },
  ]);
});
