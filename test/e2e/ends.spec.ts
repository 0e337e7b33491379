import { fieldsAtFault, HOUR, inMs } from '../support/client.js';
import { startServer } from '../support/server.js';

const expiresAt = inMs(HOUR);
const until = (name) => ({ name, expiresAt });
const endsOf = ({ roles }) => Object.fromEntries(roles.map((role) => [role.name, role.expiresAt]));

let admin;
beforeAll(async () => {
  ({ admin } = await startServer());
  await admin.create('/roles', { name: 'STAFF' });
});

test('a user whose only role is USER with an end keeps that end, and falls back to GUEST', async () => {
  await admin.create('/users', { username: 'temp-1', roles: [until('USER')] });
  await admin.post('/users/import', `username,roles\ntemp-2,USER (until ${expiresAt})`);
  const ends = { USER: expiresAt, GUEST: null };
  expect((await admin.read('/users?q=temp-')).map(endsOf)).toEqual([ends, ends]);
});

test('an end that cannot be kept is refused', async () => {
  const { id } = await admin.create('/users', {
    username: 'held',
    roles: ['STAFF', until('GUEST')],
  });
  const responses = [
    await admin.post('/users', { username: 'a', roles: [until('USER'), until('GUEST')] }),
    await admin.post('/users', { username: 'a', roles: ['STAFF', until('STAFF')] }),
    await admin.post('/roles', { name: 'NEW', users: [{ username: 'a', roles: [until('NEW')] }] }),
    await admin.patch(`/users/${id}`, { roles: [until('GUEST')] }),
    await admin.post(`/users/${id}/roles`, { role: 'STAFF', expiresAt }),
    await admin.delete(`/users/${id}/roles/4`),
    await admin.delete('/roles/4?members=revoke'),
  ];
  expect(responses.map(fieldsAtFault)).toEqual(
    ['roles', 'roles', 'users[0].roles', 'roles', 'expiresAt', 'role', 'role'].map((field) => [
      422,
      field,
    ]),
  );
  expect(endsOf(await admin.read(`/users/${id}`))).toEqual({ STAFF: null, GUEST: expiresAt });
});

test('an import drops no end either', async () => {
  await admin.post('/users/import', `username,roles\nlapsed,USER (until ${inMs(-HOUR)})`);
  expect((await admin.read('/users?username=lapsed')).map(endsOf)).toEqual([{ GUEST: null }]);
  for (const role of [until('STAFF'), `STAFF (until ${expiresAt})`]) {
    const response = await admin.post('/users/import?createRoles=true', [{ username: 'a', role }]);
    expect(fieldsAtFault(response)).toEqual([422, 'role']);
  }
});

test.each([
  [[{ username: 'a', roles: [{ name: 'STAFF', expires_at: expiresAt }] }], 'roles'],
  [[{ username: 'a', role: 'STAFF', until: expiresAt }], 'file'],
  [`username,role,Expires at\na,STAFF,${expiresAt}`, 'file'],
])('an end that an import cannot place is a fault: %j', async (file, field) => {
  expect(fieldsAtFault(await admin.post('/users/import', file))).toEqual([422, field]);
});
