import { HOUR, inMs, names, PASSWORD } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, anonymous, desk, plain, heir, tokenId;
beforeAll(async () => {
  ({ admin, anonymous } = await startServer());
  await admin.create('/roles', { name: 'DESK', permissions: ['users:write'] });
  await admin.create('/roles', { name: 'ROOT', includes: ['ADMIN'] });
  await admin.create('/roles', { name: 'NIGHT' });
  desk = await admin.enrol('desk', {
    roles: ['DESK', { name: 'NIGHT', expiresAt: inMs(2 * HOUR) }],
  });
  plain = await admin.enrol('plain');
  heir = await admin.enrol('heir', { role: 'ROOT' });
  await admin.create('/applications', { name: 'api', audience: 'urn:api' });
  await admin.create('/users/1/factors', { type: 'totp' });
  tokenId = (await admin.create('/users/1/tokens', { name: 'admin' })).id;
});

test('users:write reaches ADMIN by no route', async () => {
  const attempts = [
    ...['ADMIN', 1, { id: 1 }, { name: 'admin', description: 'x' }, 'ROOT'].flatMap((role) => [
      ['POST', `${desk.path}/roles`, { role }],
      ['POST', `${plain.path}/roles`, { role, expiresAt: inMs(HOUR) }],
      ['POST', '/users', { username: 'puppet', password: PASSWORD, role }],
      ['POST', '/users', { username: 'puppet', password: PASSWORD, roles: ['USER', role] }],
      ['PUT', desk.path, { username: 'desk', role }],
      ['PATCH', plain.path, { roles: [role] }],
    ]),
    ['POST', '/users', { username: 'puppet', roles: [{ name: 'FRESH', description: 'x' }] }],
    ['POST', '/roles', { name: 'MINE', includes: ['ADMIN'], users: [{ id: desk.id }] }],
    ['PATCH', '/roles/4', { includes: ['ADMIN'] }],
    ['PUT', '/roles/2', { name: 'USER', permissions: ['audit:read'] }],
    ...[
      { audience: 'urn:mine' },
      { apis: ['api'] },
      { serviceUser: plain.id },
      { deviceFlow: true },
    ].flatMap((fields) => [
      ['POST', '/applications', { name: 'mine', ...fields }],
      ['PUT', '/applications/1', fields],
      ['PATCH', '/applications/1', fields],
    ]),
    ['POST', '/users/import', 'username,role\npuppet,ADMIN'],
    ['POST', `${plain.path}/tokens`, { name: 'stolen' }],
    ['GET', '/users/export?hashes=true'],
    ['DELETE', `/users/1/tokens/${tokenId}`],
    ['DELETE', '/users/1/roles/1'],
    ...['/users/1', heir.path].flatMap((path) => [
      ['POST', `${path}/password`, { password: 'taken over' }],
      ['PATCH', path, { email: 'desk@example.com' }],
      ['PATCH', path, {}],
      ['PUT', path, { username: 'x', roles: ['USER'] }],
      ['POST', `${path}/roles`, { role: 'GUEST' }],
      ['POST', `${path}/tokens`, { name: 'stolen' }],
      ['GET', `${path}/tokens`],
      ['GET', `${path}/sessions`],
      ['DELETE', `${path}/sessions/1`],
      ['GET', `${path}/factors`],
      ['POST', `${path}/factors`, { type: 'totp' }],
      ['DELETE', `${path}/factors/1`],
      ['POST', `${path}/recovery-codes`],
      ['POST', `${path}/password-link`, {}],
      ['DELETE', path],
    ]),
  ];
  const before = await admin.read('/audit');
  for (const attempt of attempts)
    expect([attempt, (await desk.client.send(...attempt)).status]).toEqual([attempt, 403]);
  expect(await admin.read('/audit')).toEqual(before);
});

test('a role can be passed on for no longer than it is held', async () => {
  const grant = async (path, expiresAt) =>
    (await desk.client.post(`${path}/roles`, { role: 'NIGHT', expiresAt })).status;
  expect([
    await grant(plain.path),
    await grant(plain.path, inMs(3 * HOUR)),
    await grant(desk.path),
  ]).toEqual([403, 403, 403]);
  expect(await grant(plain.path, inMs(HOUR))).toBe(201);
  expect((await desk.client.patch(plain.path, { role: 'NIGHT' })).status).toBe(403);
  const lasting = await admin.enrol('lasting', { role: 'NIGHT' });
  expect(
    (await desk.client.post(`${lasting.path}/password`, { password: 'taken over' })).status,
  ).toBe(403);
});

test('users:write manages those who hold no more', async () => {
  const { path } = await desk.client.enrol('junior', { roles: ['GUEST', 'DESK'] });
  const token = await admin.create(`${path}/tokens`, { name: 'old' });
  const responses = [
    await desk.client.patch(path, { enabled: false }),
    await desk.client.post(`${path}/password`, { password: 'a new password' }),
    await desk.client.delete(`${path}/tokens/${token.id}`),
    await desk.client.delete(`${path}/roles/4`),
    await desk.client.delete(path),
  ];
  expect(responses.map(({ status }) => status)).toEqual([200, 204, 204, 204, 204]);
});

test('anyone edits their own names and mobile, and nothing else', async () => {
  const { path, client } = await admin.enrol('self');
  expect(
    (await client.patch(path, { firstName: 'A', lastName: 'B', mobile: '1', username: 'self' }))
      .status,
  ).toBe(200);
  for (const change of [
    { username: 'Self' },
    { email: 'a@b' },
    { enabled: false },
    { role: 'GUEST' },
    { roles: ['USER', 'GUEST'] },
  ]) {
    expect([change, (await client.patch(path, change)).status]).toEqual([change, 403]);
  }
  expect(names((await client.read(path)).roles)).toEqual(['USER']);
  expect(
    await Promise.all(['/users/1', '/users/999', '/roles/2/users', '/roles/2'].map(client.status)),
  ).toEqual([403, 403, 403, 200]);
});

test('users:read exports, but no hashes', async () => {
  await admin.create('/roles', { name: 'READER', permissions: ['users:read'] });
  const { client } = await admin.enrol('reader', { role: 'READER' });
  expect([
    await client.status('/users/export'),
    await client.status('/users/export?hashes=true'),
  ]).toEqual([200, 403]);
});

test("an import sets the importer's own password only for someone who has given the old one", async () => {
  const { path, client } = await admin.enrol('importer', { role: 'ADMIN' });
  const { secret } = await client.create(`${path}/tokens`, { name: 'script' });
  const { headers } = await anonymous.post('/login', { username: 'importer', password: PASSWORD });
  const session = anonymous.with({ cookie: headers['set-cookie'][0].split(';')[0] });
  const sendAs = async (caller, row) =>
    (await caller.post('/users/import?existing=update', [{ username: 'importer', ...row }])).status;
  for (const caller of [anonymous.bearing(secret), anonymous.as('importer', secret), session]) {
    expect([
      await sendAs(caller, { password: 'taken over' }),
      await sendAs(caller, { passwordHash: '$apr1$Cb6enfb0$TR5/nMEZXQTJ68TUzEC0W0' }),
      await sendAs(caller, { firstName: 'Renamed' }),
    ]).toEqual([403, 403, 200]);
  }
  expect(await sendAs(client, { password: 'a new password' })).toBe(200);
});
