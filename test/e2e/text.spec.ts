import { fieldsAtFault, PASSWORD } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, anonymous;
beforeAll(async () => ({ admin, anonymous } = await startServer()));

describe('a long run of combining marks, which would take minutes to normalise,', () => {
  const marks = '\u0301'.repeat(250_000) + '\u0316'.repeat(250_000);

  test.each(['username', 'password'])('is a wrong %s', async (field) => {
    const form = { username: 'admin', password: PASSWORD, [field]: marks };
    expect((await anonymous.post('/login', form)).status).toBe(422);
  });

  test.each([
    ['/users', 'username', {}],
    ['/users', 'password', { username: 'a' }],
    ['/users', 'passwordConfirm', { username: 'a', password: PASSWORD }],
    ['/users', 'role', { username: 'a' }],
    ['/users/1/password', 'currentPassword', { password: PASSWORD }],
    ['/roles', 'description', { name: 'a' }],
  ])('is refused by %s as %s', async (path, field, rest) => {
    expect(fieldsAtFault(await admin.post(path, { ...rest, [field]: marks }))).toEqual([
      422,
      field,
    ]);
  });

  test.each(['lastName', 'roles'])('is a fault in an imported %s', async (field) => {
    const response = await admin.post('/users/import?createRoles=true', [
      { username: 'a', [field]: marks },
    ]);
    expect(fieldsAtFault(response)).toEqual([422, field]);
  });
});

test('a name is measured once it is composed', async () => {
  const name = '\u1f82'.repeat(254);
  const user = await admin.enrol(name.normalize('NFD'));
  expect([user.username, await user.client.status('/me')]).toEqual([name, 200]);
});
