import { fieldsAtFault, names, PASSWORD } from '../support/client.js';
import { releasedDatabase } from '../support/release.js';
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

describe('invisible characters', () => {
  test.each([
    '\u200b',
    '\u200d',
    '\u202e',
    '\u2066',
    '\u00ad',
    '\u3164',
    '\ufe0f',
    '\u2800',
    '\u{e0041}',
  ])('%j is refused in a new username, email or role name, by every route', async (hidden) => {
    const name = `ad${hidden}min`;
    const responses = [
      await admin.post('/users', { username: name }),
      await admin.post('/users', { email: `${name}@example.com` }),
      await admin.patch('/users/1', { username: name }),
      await admin.post('/roles', { name }),
      await admin.post('/users/1/roles', { role: { name, description: null } }),
      await admin.post('/users/import', [{ username: name }]),
      await admin.post('/users/import?createRoles=true', [{ username: 'a', roles: [name] }]),
    ];
    expect(responses.map(fieldsAtFault)).toEqual(
      ['username', 'email', 'username', 'name', 'role', 'username', 'roles'].map((field) => [
        422,
        field,
      ]),
    );
    expect(responses[0].body.detail).toMatch(/invisible.*U\+[\dA-F]{4,5}\./);
  });

  test.each([
    ['Persian', 'علی\u200cرضا'],
    ['Sinhala', 'ශ්\u200dරී'],
    ['Malayalam', 'അവന്\u200d'],
    ['emoji', 'ops 👩\u200d💻 ❤\ufe0f'],
  ])('the joiners of %s are allowed', async (_script, username) => {
    expect((await admin.create('/users', { username })).username).toBe(username);
  });

  test('stored names keep working, but cannot be given anew', async () => {
    const server = await startServer({}, { database: await releasedDatabase() });
    const user = await server.admin.read('/users/4');
    expect((await server.admin.put('/users/4', { ...user, firstName: 'A' })).status).toBe(200);
    expect((await server.admin.put('/roles/6', { name: user.role.name })).status).toBe(200);
    await server.admin.create('/users/2/roles', { role: user.role.name });
    const renamed = await server.admin.patch('/roles/6', { name: `${user.role.name}2` });
    expect(fieldsAtFault(renamed)).toEqual([422, 'name']);
  });
});

test('two addresses that differ by ß and ss are two users', async () => {
  const [sharp, plain] = ['max@maßanfertigung.example', 'max@massanfertigung.example'];
  await admin.create('/users', { email: sharp, firstName: 'Sharp' });
  await admin.post('/users/import?existing=update', [{ email: plain, firstName: 'Plain' }]);
  const found = async (query) =>
    (await admin.read(`/users?${new URLSearchParams(query)}`)).map((user) => user.firstName);
  expect([
    await found({ email: 'MAX@MAßanfertigung.example' }),
    await found({ username: plain }),
    await found({ q: 'maßanf' }),
  ]).toEqual([['Sharp'], ['Plain'], ['Sharp', 'Plain']]);
});

test('a search finds Turkish names in any case', async () => {
  await admin.create('/users', { username: 'tr', firstName: 'İnci', lastName: 'IŞIK' });
  await admin.create('/roles', { name: 'İnsan Kaynakları' });
  const found = async (path, q) => names(await admin.read(`${path}?${new URLSearchParams({ q })}`));
  for (const q of ['inci', 'İNCİ', 'INCI', 'ışık'])
    expect(await found('/users', q)).toEqual(['tr']);
  expect(await found('/roles', 'insan KAYNAKLARI')).toEqual(['İnsan Kaynakları']);
});
