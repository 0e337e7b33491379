import { names, PASSWORD } from '../support/client.js';
import { startMailServer } from '../support/mail.js';
import { until } from '../support/processes.js';
import { patchOf, scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

const SHARED = 'dana@example.com';
const TWIN_PASSWORD = 'the password of the twin';

let mail, server, admin, anonymous, dana, twin, ambiguous;
beforeAll(async () => {
  mail = await startMailServer();
  server = await startServer(mail.settings);
  ({ admin, anonymous } = server);
  dana = await admin.enrol('dana', { email: SHARED });
  twin = await admin.enrol(SHARED, { email: 'twin@example.com', password: TWIN_PASSWORD });
  ambiguous = `is ambiguous: it is the username of user ${twin.id} and the email of user ${dana.id}`;
});

const outcomeOf = ({ status, body }) => ({ status, errors: body.errors });
const admins = async () => names(await admin.read('/roles/1/users'));

describe("a name that is one user's username and another's email", () => {
  test('adds no member to a role, while their other names and ids do', async () => {
    expect(outcomeOf(await admin.post('/roles/1/users', { user: 'Dana@Example.com' }))).toEqual({
      status: 422,
      errors: [{ field: 'user', code: 'ambiguous-name', message: ambiguous }],
    });
    expect(await admins()).toEqual(['admin']);

    const { id } = await admin.create('/roles', { name: 'TEAM' });
    await admin.create('/users', { email: 'same@example.com' });
    for (const user of ['dana', twin.id, 'same@example.com'])
      await admin.create(`/roles/${id}/users`, { user });
    expect(names(await admin.read(`/roles/${id}/users`))).toEqual([
      'dana',
      SHARED,
      'same@example.com',
    ]);
  });

  test.each(['username', 'email'])('updates no one as the only %s of a row', async (field) => {
    const file = `${field},role\n${SHARED},ADMIN`;
    for (const query of ['existing=update', 'existing=update&dryRun=true']) {
      expect(outcomeOf(await admin.post(`/users/import?${query}`, file))).toMatchObject({
        status: 422,
        errors: [{ row: 2, field, message: ambiguous }],
      });
    }
    expect((await admin.post('/users/import?existing=skip', file)).body.skipped).toBe(1);
    expect(await admins()).toEqual(['admin']);
  });

  test('comes back from an export', async () => {
    const before = await admin.read(twin.path);
    const { text } = await admin.get('/users/export');
    expect((await admin.post('/users/import?existing=update', text)).body.created).toBe(0);
    expect(await admin.read(twin.path)).toEqual(before);
  });

  test('makes no admin by reset-admin, and neither does an email', async () => {
    expect({
      shared: await server.command(['reset-admin', SHARED]),
      email: await server.command(['reset-admin', 'twin@example.com']),
    }).toMatchObject({
      shared: { code: 1, stderr: expect.stringContaining(ambiguous) },
      email: { code: 1, stderr: expect.stringContaining(`is the email of ${SHARED}`) },
    });
    expect(await admins()).toEqual(['admin']);
  });

  test('gets the usual answer for a forgotten password, and no link', async () => {
    const ask = async (username) => {
      const { status, headers } = await anonymous.post(
        '/login/forgot',
        new URLSearchParams({ username }),
      );
      return { status, notice: headers['set-cookie'] };
    };
    expect(await ask(SHARED)).toEqual(await ask('dana'));
    await mail.receive(SHARED);
    await until('the warning', () => server.run.stderr.includes(ambiguous));
    const links = await server.database.query('SELECT user_id FROM password_links');
    expect(links.map((link) => Number(link.user_id))).toEqual([dana.id]);
  });

  test('signs in the user whose username it is, and locks no one out', async () => {
    const signIn = async (username, password) => {
      const form = new URLSearchParams({ username, password });
      const { status, headers } = await anonymous.post('/login', form);
      if (status !== 303) return status;
      const cookie = headers['set-cookie'][0].split(';')[0];
      return (await anonymous.with({ cookie }).read('/me')).id;
    };
    expect({
      twin: await signIn(SHARED, TWIN_PASSWORD),
      danaByUsername: await signIn('dana', PASSWORD),
      danaByEmail: await signIn(SHARED, PASSWORD),
    }).toEqual({
      twin: twin.id,
      danaByUsername: dana.id,
      danaByEmail: await signIn('nobody@example.com', PASSWORD),
    });
  });
});

describe('sharing a name', () => {
  const BOSS = { username: 'boss@login.example', email: 'boss@mail.example' };
  let desk, scim, plain;
  beforeAll(async () => {
    await admin.create('/roles', { name: 'DESK', permissions: ['users:write'] });
    desk = await admin.enrol('desk', { role: 'DESK' });
    scim = await scimClient(admin);
    plain = await admin.enrol('plain');
    await admin.create('/users', { ...BOSS, role: 'ADMIN' });
  });

  test.each([
    ['username', 'email'],
    ['email', 'username'],
  ])("no helpdesk makes a %s of an admin's %s", async (field, heldAs) => {
    const name = { [field]: BOSS[heldAs].toUpperCase() };
    const refused = {
      status: 409,
      errors: [
        {
          field,
          code: 'taken-as-other-name',
          message: `is already taken, as another user's ${heldAs}`,
        },
      ],
    };
    expect({
      created: outcomeOf(await desk.client.post('/users', { username: 'new', ...name })),
      edited: outcomeOf(await desk.client.patch(plain.path, name)),
      own: outcomeOf(await desk.client.patch(desk.path, name)),
    }).toEqual({ created: refused, edited: refused, own: refused });
  });

  test("SCIM takes no name of an admin's", async () => {
    const send = async (method, path, document) => {
      const { status, body } = await scim.send(method, path, document);
      return { status, scimType: body.scimType };
    };
    const emails = [{ value: BOSS.username }];
    const rename = patchOf({ op: 'replace', path: 'userName', value: BOSS.email });
    const refused = { status: 409, scimType: 'uniqueness' };
    expect({
      username: await send('POST', '/Users', { userName: BOSS.email }),
      email: await send('POST', '/Users', { userName: 'fed', emails }),
      renamed: await send('PATCH', `/Users/${plain.id}`, rename),
    }).toEqual({ username: refused, email: refused, renamed: refused });
  });

  test('is open to those who manage the other user', async () => {
    await admin.create('/users', { username: 'one@login.example', email: 'one@mail.example' });
    const emails = [{ value: 'one@login.example' }];
    expect({
      desk: (await desk.client.post('/users', { username: 'one@mail.example' })).status,
      scim: (await scim.post('/Users', { userName: 'two', emails })).status,
    }).toEqual({ desk: 201, scim: 201 });
  });

  test('leaves a user who already shares one editable', async () => {
    const { path, client } = await admin.enrol(BOSS.email);
    const respelled = { username: BOSS.email.toUpperCase(), enabled: false };
    expect({
      own: (await client.patch(path, { firstName: 'Twin' })).status,
      desk: (await desk.client.patch(path, respelled)).status,
    }).toEqual({ own: 200, desk: 200 });
  });
});
