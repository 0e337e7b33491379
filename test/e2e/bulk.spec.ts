import { fieldsAtFault, FORMS, HOUR, inMs, names, times } from '../support/client.js';
import { startMailServer } from '../support/mail.js';
import { startServer } from '../support/server.js';

let admin, mail, team, desk;
let count = 0;
beforeAll(async () => {
  mail = await startMailServer();
  ({ admin } = await startServer(mail.settings));
  team = await admin.create('/roles', { name: 'TEAM' });
  await admin.create('/roles', { name: 'DESK', permissions: ['users:read', 'users:write'] });
  desk = await admin.enrol('desk', { roles: ['DESK', 'USER'] });
});

async function people(...fields) {
  const ids = [];
  for (const own of fields)
    ids.push((await admin.create('/users', { username: `person${++count}`, ...own })).id);
  return ids;
}
const bulk = (body, client = admin) => client.post('/users/bulk', body);
const each = (ids, pick) =>
  Promise.all(ids.map(async (id) => pick(await admin.read(`/users/${id}`))));
const lastEvent = async () => (await admin.read('/audit?size=1'))[0].id;

test('it grants, revokes, disables and enables, and counts whom it changed', async () => {
  const users = await people({}, { roles: ['TEAM'] }, { enabled: false });
  const { target } = (await admin.accepting(FORMS).read('/users'))._templates.bulk;
  const changed = async (body) =>
    (await admin.post(target, { users: [...users, users[0]], ...body })).body.changed;
  expect([
    await changed({ action: 'grant', role: 'team' }),
    await changed({ action: 'revoke', role: team.id }),
  ]).toEqual([2, 3]);
  expect(await each(users, (user) => names(user.roles))).toEqual([['USER'], ['GUEST'], ['USER']]);
  const expiresAt = inMs(HOUR);
  await changed({ action: 'grant', role: 'TEAM', expiresAt });
  expect(await each(users, (user) => user.roles[1].expiresAt)).toEqual(times(3, () => expiresAt));
  expect([await changed({ action: 'disable' }), await changed({ action: 'enable' })]).toEqual([
    2, 3,
  ]);
  expect((await admin.read('/audit?size=3')).map(({ target: { id } }) => id).toReversed()).toEqual(
    users,
  );
});

test('an invitation is mailed where it can be, and else returned', async () => {
  const users = await people({ email: 'new@example.com' }, {});
  const { invitations } = (await bulk({ action: 'invite', users })).body;
  expect(invitations).toMatchObject([
    { user: { id: users[0] }, url: null },
    { user: { id: users[1] }, url: expect.stringContaining('secret=') },
  ]);
  for (const link of [invitations[1].url, (await mail.receive('new@example.com')).link])
    expect(await admin.status(link.replace(/^http:..[^/]+/, ''))).toBe(200);
});

test('one user whom it cannot change leaves all as they were', async () => {
  const [plain, member, off] = await people(
    { email: 'plain@example.com' },
    { roles: ['TEAM'] },
    { username: 'off', enabled: false },
  );
  const event = await lastEvent();
  const refusals = [
    await bulk({ action: 'disable', users: [plain, 1] }),
    await bulk({ action: 'revoke', role: 'ADMIN', users: [plain, 1] }),
    await bulk({ action: 'disable', users: [plain, 9999] }),
    await bulk({ action: 'invite', users: [plain, off] }),
    await bulk({ action: 'invite', users: [plain, 1] }),
    await bulk({ action: 'disable', users: [plain, member] }, desk.client),
    await bulk({ action: 'invite', users: [plain, member] }, desk.client),
    await bulk({ action: 'grant', role: 'TEAM', users: [plain] }, desk.client),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([409, 409, 422, 409, 403, 403, 403, 403]);
  expect(refusals[3].body.detail).toBe(
    'Nothing was changed, because of off. A disabled user can have no password link.',
  );
  expect([
    await lastEvent(),
    await each([plain], (user) => user.enabled),
    await admin.read('/outbox'),
  ]).toEqual([event, [true], []]);
});

test.each([
  [{ action: 'delete', users: [1] }, 'action'],
  [{ action: 'grant', users: [1] }, 'role'],
  [{ action: 'disable', users: [2], role: 'TEAM' }, 'role'],
  [{ action: 'disable', users: [2], expiresAt: inMs(HOUR) }, 'expiresAt'],
  [{ action: 'disable', users: [] }, 'users'],
  [{ action: 'disable', users: times(1001, () => 1) }, 'users'],
])('it refuses body %#', async (body, field) => {
  expect(fieldsAtFault(await bulk(body))).toEqual([422, field]);
});

test("members are added and removed from the role's side, by the same rules", async () => {
  const [id] = await people({ username: '1', email: 'one@example.com' });
  const path = `/roles/${team.id}/users`;
  const add = (user, client = admin) => client.post(path, { user });
  expect((await add('1')).headers.location).toBe(`${admin.url}/users/${id}/roles/${team.id}`);
  expect(
    [
      await add('ONE@example.com'),
      await add(id),
      await add('nobody'),
      await add(id, desk.client),
    ].map(({ status }) => status),
  ).toEqual([200, 200, 422, 403]);
  const [member] = (await admin.accepting(FORMS).read(`${path}?username=1`))._embedded.users;
  const { target } = member._templates['remove-member'];
  const statuses = [
    await desk.client.delete(target),
    await admin.delete(target),
    await admin.delete(target),
    await admin.delete('/roles/1/users/1'),
  ];
  expect(statuses.map(({ status }) => status)).toEqual([403, 204, 404, 409]);
});
