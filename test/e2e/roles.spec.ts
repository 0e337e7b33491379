import { setTimeout as delay } from 'node:timers/promises';
import { fieldsAtFault, FORMS, HOUR, inMs, names, PASSWORD, times } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin;
beforeAll(async () => ({ admin } = await startServer()));

test('the built-in roles can be described, but not renamed, deleted or led to ADMIN', async () => {
  const roles = await admin.read('/roles');
  expect(roles.map(({ id, name, builtIn }) => [id, name, builtIn])).toEqual([
    [1, 'ADMIN', true],
    [2, 'USER', true],
    [3, 'GUEST', true],
  ]);
  expect((await admin.patch('/roles/3', { description: 'Visitors' })).status).toBe(200);
  expect((await admin.patch('/roles/3', { name: 'VISITOR' })).status).toBe(409);
  expect((await admin.delete('/roles/3?members=revoke')).status).toBe(409);
  const { id } = await admin.create('/roles', { name: 'BELOW-USER' });
  await admin.patch('/roles/2', { includes: [id] });
  expect(fieldsAtFault(await admin.patch(`/roles/${id}`, { includes: ['ADMIN'] }))).toEqual([
    409,
    'includes',
  ]);
  await admin.patch('/roles/2', { includes: [] });
});

test.each([
  [{ name: 'a,b' }, 422, 'name'],
  [{ name: 'x'.repeat(101) }, 422, 'name'],
  [{ name: 'x', description: 'x'.repeat(256) }, 422, 'description'],
  [{ name: 'x', permissions: ['two words'] }, 422, 'permissions[0]'],
  [{ name: 'x', includes: ['MISSING'] }, 422, 'includes[0]'],
  [{ name: 'x', users: [{ id: 999 }] }, 422, 'users[0].id'],
  [{ name: 'x', users: [{ username: 'y', email: 'z' }] }, 422, 'users[0].email'],
  [{ name: 'x', users: [{ username: 'y' }, { username: 'Y' }] }, 409, 'users[1].username'],
  [{ name: 'x', includes: ['x'] }, 409, 'includes'],
  [{ name: 'admin' }, 409, 'name'],
])('creating %j is refused', async (body, status, field) => {
  expect(fieldsAtFault(await admin.post('/roles', body))).toEqual([status, field]);
});

test('GET, edit, PUT works, and PUT clears what it leaves out', async () => {
  const { id } = await admin.create('/roles', {
    name: 'EDIT',
    description: 'd',
    permissions: ['p:1', 'p:1'],
    includes: [2],
  });
  const role = await admin.accepting(FORMS).read(`/roles/${id}`);
  const { body } = await admin.put(`/roles/${id}`, { ...role, name: 'EDITED' });
  expect(body).toMatchObject({ name: 'EDITED', permissions: ['p:1'], includes: [{ id: 2 }] });
  expect(names(await admin.read('/roles?q=dited&sort=name'))).toEqual(['EDITED']);
  expect((await admin.put(`/roles/${id}`, { name: 'EDITED' })).body).toMatchObject({
    description: null,
    permissions: [],
    includes: [],
  });
});

test('a role is created with new and existing users', async () => {
  const old = await admin.enrol('old hand');
  const { id } = await admin.create('/roles', {
    name: 'CREW',
    users: [{ username: 'recruit', password: PASSWORD, roles: ['GUEST'] }, { id: old.id }],
  });
  const members = await admin.read(`/roles/${id}/users`);
  expect(members.map((user) => [user.username, user.role.name, names(user.roles)])).toEqual([
    ['old hand', 'USER', ['USER', 'CREW']],
    ['recruit', 'CREW', ['GUEST', 'CREW']],
  ]);
  expect(await admin.as('recruit').status('/auth/check?role=crew')).toBe(200);
});

test('inclusions reach any depth, explain themselves, and cannot form a cycle', async () => {
  const low = await admin.create('/roles', { name: 'LOW', permissions: ['low:do'] });
  await admin.create('/roles', { name: 'MID', includes: ['LOW'] });
  await admin.create('/roles', { name: 'TOP', includes: ['MID'] });
  expect(fieldsAtFault(await admin.patch(`/roles/${low.id}`, { includes: ['TOP'] }))).toEqual([
    409,
    'includes',
  ]);
  const expiresAt = inMs(HOUR);
  const user = await admin.enrol('chained', { roles: ['GUEST', { name: 'TOP', expiresAt }] });
  expect((await user.client.read(`${user.path}/authorities`)).permissions).toEqual([
    { name: 'low:do', via: ['TOP', 'MID', 'LOW'], expiresAt },
  ]);
  expect(await admin.read(`/roles/${low.id}/users`)).toEqual([]);
  expect(names(await admin.read(`/roles/${low.id}/users?effective=true`))).toEqual(['chained']);
});

test('a grant ends at its instant, in every check, list and representation', async () => {
  const role = await admin.create('/roles', { name: 'BRIEF', permissions: ['users:read'] });
  const { path, client } = await admin.enrol('temp');
  const look = async () => [
    await client.status('/auth/check?role=BRIEF'),
    await client.status('/users'),
    names((await admin.read(path)).roles),
    names(await admin.read(`${path}/roles`)),
    names((await admin.read(`${path}/authorities`)).roles),
    names(await admin.read(`/roles/${role.id}/users?effective=true`)),
    names(await admin.read('/users?role=BRIEF&sort=username')),
  ];
  await look();
  const { expiresAt } = await admin.create(`${path}/roles`, {
    role: 'BRIEF',
    expiresAt: inMs(2500),
  });
  expect(await look()).toEqual([
    200,
    200,
    ['USER', 'BRIEF'],
    ['USER', 'BRIEF'],
    ['BRIEF', 'USER'],
    ['temp'],
    ['temp'],
  ]);
  await delay(Date.parse(expiresAt) - Date.now() + 5);
  expect(await look()).toEqual([403, 403, ['USER'], ['USER'], ['USER'], [], []]);
  expect((await admin.delete(`/roles/${role.id}`)).status).toBe(204);
});

describe('deleting a role', () => {
  async function scene(name) {
    const { id } = await admin.create('/roles', { name });
    const parent = await admin.create('/roles', { name: `${name} parent`, includes: [id] });
    await admin.create('/users', { username: `${name} sole`, role: id });
    await admin.create('/users', { username: `${name} both`, roles: [id, 'USER'] });
    await admin.create('/users', { username: `${name} heir`, role: parent.id });
    const left = async () =>
      (await admin.read(`/users?q=${name}`)).map((user) => [user.username, user.role.name]);
    return { path: `/roles/${id}`, parent, left };
  }

  test('is refused while it is in use, with the ways to go on', async () => {
    const { path } = await scene('KEPT');
    const { status, body } = await admin.delete(path);
    expect([status, body.detail]).toEqual([
      409,
      expect.stringMatching(/2 members.*KEPT parent.*members=revoke.*members=delete/),
    ]);
  });

  test('members=revoke deletes no one', async () => {
    const { path, parent, left } = await scene('TAKEN');
    expect((await admin.delete(`${path}?members=revoke`)).status).toBe(204);
    expect(await left()).toEqual([
      ['TAKEN sole', 'GUEST'],
      ['TAKEN both', 'USER'],
      ['TAKEN heir', 'TAKEN parent'],
    ]);
    expect((await admin.read(`/roles/${parent.id}`)).includes).toEqual([]);
  });

  test('members=delete deletes those with no other role, however many, and no one else', async () => {
    const { path, left } = await scene('GONE');
    await admin.post(
      '/users/import',
      times(1200, (n) => ({ username: `GONE ${n}`, role: 'GONE' })),
    );
    expect((await admin.get(`${path}/users?page=0`)).headers['x-total-count']).toBe('1202');
    expect((await admin.delete(`${path}?members=delete`)).status).toBe(204);
    expect(await left()).toEqual([
      ['GONE both', 'USER'],
      ['GONE heir', 'GONE parent'],
    ]);
  });
});

test('a PUT from an older client leaves provisioned and externalId alone', async () => {
  const role = await admin.create('/roles', {
    name: 'SYNCED',
    provisioned: true,
    externalId: 'g-1',
  });
  const path = `/roles/${role.id}`;
  const { etag } = (await admin.get(path)).headers;
  expect((await admin.put(path, { name: 'SYNCED' })).body).toEqual(role);
  expect((await admin.patch(path, { externalId: null })).body).toEqual({
    ...role,
    externalId: null,
  });
  expect((await admin.with({ 'if-match': etag }).patch(path, { provisioned: false })).status).toBe(
    412,
  );
});

test('a role names its approvers, and loses them only when that is meant', async () => {
  const leads = await admin.create('/roles', { name: 'LEADS' });
  const role = await admin.create('/roles', { name: 'ASKABLE', approvers: 'leads', maxHours: 8 });
  const path = `/roles/${role.id}`;
  expect([leads, role]).toMatchObject([
    { approvers: null, maxHours: 24 },
    { approvers: { id: leads.id, name: 'LEADS' }, maxHours: 8 },
  ]);
  for (const body of [role, { name: 'ASKABLE' }])
    expect((await admin.put(path, body)).body).toEqual(role);
  for (const body of [{ approvers: 'NONE' }, { maxHours: 0 }, { maxHours: 1.5 }])
    expect((await admin.patch(path, body)).body.errors).toMatchObject([
      { field: Object.keys(body)[0] },
    ]);
  expect(
    (await admin.patch(path, new URLSearchParams({ approvers: '', maxHours: '2' }))).body,
  ).toMatchObject({ approvers: null, maxHours: 2 });
  await admin.patch(path, { approvers: leads.id });
  expect((await admin.delete(`/roles/${leads.id}`)).body.detail).toContain(
    'approves requests for ASKABLE',
  );
  await admin.delete(`/roles/${leads.id}?members=revoke`);
  expect((await admin.read(path)).approvers).toBeNull();
  const peers = await admin.create('/roles', { name: 'PEERS', approvers: 'PEERS' });
  expect([peers.approvers.id, (await admin.delete(`/roles/${peers.id}`)).status]).toEqual([
    peers.id,
    204,
  ]);
});
