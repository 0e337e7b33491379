import { fieldsAtFault, FORMS, names, PASSWORD, tally, times } from '../support/client.js';
import { addTotp, afterCode, afterPassword, totp } from '../support/factors.js';
import { startServer } from '../support/server.js';

let admin, anonymous, database, url, command, instances;
let count = 0;
beforeAll(async () => {
  ({ admin, anonymous, database, url, command } = await startServer());
  instances = [anonymous, (await startServer({}, { database })).anonymous];
  await admin.create('/roles', { name: 'STRICT', requiresSecondFactor: true });
});

const newUser = (fields) => admin.enrol(`user${++count}`, fields);
async function enrolledUser(fields) {
  const user = await newUser(fields);
  return { ...user, factor: await addTotp(user.client, user.path) };
}
const statusesOf = (client, paths = ['/me', '/auth/check']) =>
  Promise.all(paths.map(client.status));

describe('an authenticator app', () => {
  test('counts once it is confirmed, and shows its secret and the recovery codes once', async () => {
    const { path, client, username } = await newUser();
    const { id, secret, uri } = await client.create(`${path}/factors`, {
      type: 'totp',
      name: 'Phone',
    });
    expect(uri).toMatch(new RegExp(`^otpauth://totp/Rolebook:${username}\\?.*secret=${secret}`));
    const confirm = (code) => client.post(`${path}/factors/${id}/confirm`, { code });
    expect(fieldsAtFault(await confirm(totp(secret, 3)))).toEqual([422, 'code']);
    expect((await client.read('/me')).hasSecondFactor).toBe(false);

    const { body } = await confirm(totp(secret));
    expect(new Set(body.recoveryCodes).size).toBe(10);
    expect(await admin.read(`${path}/factors`)).toEqual([
      {
        id,
        type: 'totp',
        name: 'Phone',
        confirmed: true,
        createdAt: body.createdAt,
        lastUsedAt: null,
        links: expect.any(Array),
      },
    ]);
    expect(names(await admin.read('/users?hasSecondFactor=true'))).toEqual([username]);
    const stored = JSON.stringify([
      await database.query('SELECT * FROM recovery_codes'),
      await admin.read('/audit'),
    ]);
    for (const kept of [secret, body.recoveryCodes[0].replaceAll('-', '')])
      expect(stored).not.toContain(kept);
  });

  test('signs in after the password, by email too, with a code that has not been used', async () => {
    const { factor, email } = await enrolledUser({ email: 'coded@example.com' });
    const response = await anonymous.post('/login?next=/roles', {
      username: email,
      password: PASSWORD,
    });
    expect([response.status, response.headers.location]).toEqual([
      303,
      `${url}/login/verify?next=%2Froles`,
    ]);
    const pending = await afterPassword(anonymous, email);
    const verify = (code) => pending.post('/login/verify?next=/roles', { code });
    expect([
      (await verify(factor.code)).status,
      (await verify(totp(factor.secret, 3))).status,
    ]).toEqual([422, 422]);
    const next = totp(factor.secret, 1);
    expect((await verify(`${next.slice(0, 3)} ${next.slice(3)}`)).headers.location).toBe(
      `${url}/roles`,
    );
    expect((await verify(factor.recoveryCodes[0])).headers.location).toBe(
      `${url}/login?next=%2Froles`,
    );
    expect(await (await afterCode(anonymous, email, next)).status('/me')).toBe(401);
  });

  test('new recovery codes end the old ones, and the last factor takes them along', async () => {
    const { factor, username, path } = await enrolledUser();
    const session = await afterCode(anonymous, username, factor.recoveryCodes[0].toUpperCase());
    const { recoveryCodes } = (await session.post(`${path}/recovery-codes`)).body;
    const signsIn = async (code) => (await afterCode(anonymous, username, code)).status('/me');
    expect([await signsIn(factor.recoveryCodes[1]), await signsIn(recoveryCodes[0])]).toEqual([
      401, 200,
    ]);
    expect((await addTotp(session, path)).recoveryCodes).toBeUndefined();
    for (const { id } of await session.read(`${path}/factors`))
      await session.delete(`${path}/factors/${id}`);
    expect([
      await anonymous.as(username).status('/me'),
      (await session.post(`${path}/recovery-codes`)).status,
    ]).toEqual([200, 409]);
  });
});

test("a username wins over another's email, and both spellings count against one limit", async () => {
  const owner = await newUser({ email: 'shared@example.com' });
  const guesser = anonymous.from('192.0.2.77');
  for (const username of times(10, (n) => (n % 2 ? owner.username : owner.email))) {
    await guesser.post('/login', { username, password: 'wrong password' });
  }
  expect((await guesser.post('/login', { username: owner.email, password: PASSWORD })).status).toBe(
    429,
  );
  const { id } = await admin.enrol('shared@example.com');
  expect((await (await afterPassword(anonymous, 'Shared@example.com')).read('/me')).id).toBe(id);
});

describe('there is no way round a second factor', () => {
  test('by Basic, by the half-done sign-in, or by an older session; tokens work', async () => {
    const { client, path, username } = await newUser();
    const { secret } = await client.create(`${path}/tokens`, { name: 'script' });
    const [older, enrolling] = [
      await afterPassword(anonymous, username),
      await afterPassword(anonymous, username),
    ];
    expect(await statusesOf(client)).toEqual([200, 200]);
    await addTotp(enrolling, path);
    const pending = await afterPassword(anonymous, username);
    const posing = anonymous.with({ cookie: pending.headers.cookie.replace('pending', 'session') });
    for (const caller of [client, older, pending, posing])
      expect(await statusesOf(caller)).toEqual([401, 401]);
    for (const caller of [enrolling, anonymous.as(username, secret)])
      expect(await statusesOf(caller)).toEqual([200, 200]);
    const refusals = [await client.get('/me'), await anonymous.as('nobody').get('/me')];
    expect(new Set(refusals.map(({ body }) => body.detail))).toEqual(
      new Set([expect.stringContaining('use a token')]),
    );
  });

  test('a half-done sign-in ends after five minutes, a new password or a disable', async () => {
    for (const end of [
      () => database.query('UPDATE pending_sign_ins SET expires_at = expires_at - 300000'),
      (path) => admin.post(`${path}/password`, { password: 'another password' }),
      (path) =>
        admin.patch(path, { enabled: false }).then(() => admin.patch(path, { enabled: true })),
    ]) {
      const { factor, username, path } = await enrolledUser();
      const pending = await afterPassword(anonymous, username);
      await end(path);
      expect(
        (await pending.post('/login/verify', { code: factor.recoveryCodes[0] })).headers.location,
      ).toBe(`${url}/login`);
    }
  });

  test('a role that comes to require one leaves an open session nothing but to enrol', async () => {
    const role = await admin.create('/roles', { name: 'OUTER', permissions: ['users:write'] });
    const { client, path, username } = await newUser({ roles: ['USER', 'OUTER'] });
    const other = await enrolledUser();
    const session = await afterPassword(anonymous, username);
    expect(await statusesOf(session)).toEqual([200, 200]);
    await admin.patch(`/roles/${role.id}`, { includes: ['STRICT'] });
    expect([await statusesOf(client), await statusesOf(session)]).toEqual([
      [401, 401],
      [403, 403],
    ]);
    const attempts = [
      await session.post(`${path}/tokens`, { name: 'way round' }),
      await session.patch(path, { roles: ['USER'] }),
      await session.get(`${other.path}/factors`),
      await session.delete(`${other.path}/factors/${other.factor.id}`),
    ];
    expect(tally(attempts)).toEqual({ 403: 4 });
    expect((await session.accepting('text/html').get('/roles')).headers.location).toBe(
      `${url}/login/enrol?next=%2Froles`,
    );
    await addTotp(session, path);
    expect(await statusesOf(session)).toEqual([200, 200]);
  });

  test('by an import, or a PUT from an older client', async () => {
    const { username, path } = await enrolledUser();
    const row = { username, password: 'imported anew', hasSecondFactor: false };
    await admin.post('/users/import?existing=update', [
      row,
      { username: 'imported', password: PASSWORD, roles: 'STRICT' },
    ]);
    await admin.put(path, { username, hasSecondFactor: false });
    expect((await admin.put('/roles/4', { name: 'STRICT' })).body.requiresSecondFactor).toBe(true);
    for (const [name, password] of [
      [username, row.password],
      ['imported', PASSWORD],
    ]) {
      expect(await anonymous.as(name, password).status('/me')).toBe(401);
      expect(await (await afterPassword(anonymous, name, password)).status('/me')).toBe(
        name === username ? 401 : 403,
      );
    }
  });
});

test('people change only their own factors, with a fresh sign-in and never a token', async () => {
  const { path, username, factor } = await enrolledUser();
  const session = await afterCode(anonymous, username, factor.recoveryCodes[0]);
  const token = anonymous.bearing(
    (await session.create(`${path}/tokens`, { name: 'script' })).secret,
  );
  const offered = async () =>
    Object.keys((await session.accepting(FORMS).read(`${path}/factors`))._templates);
  expect(await offered()).toEqual(['create', 'replace-recovery-codes']);
  await database.query('UPDATE sessions SET created_at = created_at - 600001');
  expect(await offered()).toEqual([]);
  for (const caller of [session, token, admin]) {
    const responses = [
      await caller.post(`${path}/factors`, { type: 'totp' }),
      await caller.post(`${path}/recovery-codes`),
    ];
    expect(tally(responses)).toEqual({ 403: 2 });
    expect((await caller.delete(`${path}/factors/${factor.id}`)).status).toBe(
      caller === admin ? 204 : 403,
    );
  }
});

test.each([
  ['code', ({ secret }) => totp(secret, 1)],
  ['recovery code', ({ recoveryCodes }) => recoveryCodes[3]],
])('of twenty parallel uses of one %s on two instances, one wins', async (_kind, codeOf) => {
  const { factor, username } = await enrolledUser();
  const browsers = await Promise.all(times(20, (n) => afterPassword(instances[n % 2], username)));
  const code = codeOf(factor);
  const responses = await Promise.all(
    browsers.map((browser) => browser.post('/login/verify', { code })),
  );
  expect(tally(responses)).toEqual({ 303: 1, 422: 10, 429: 9 });
});

test("wrong codes from many addresses stop at the account's limit, which a new sign-in does not lift", async () => {
  const { factor, username } = await enrolledUser();
  const browsers = await Promise.all(
    times(15, (n) => afterPassword(instances[n % 2].from(`198.51.100.${n}`), username)),
  );
  const guesses = await Promise.all(
    browsers.map((browser) => browser.post('/login/verify', { code: totp(factor.secret, 5) })),
  );
  expect(tally(guesses)).toEqual({ 422: 10, 429: 5 });
  const verify = async () =>
    (
      await (
        await afterPassword(anonymous, username)
      ).post('/login/verify', { code: factor.recoveryCodes[0] })
    ).status;
  expect(await verify()).toBe(429);
  await database.query('UPDATE code_failures SET blocked_until = 1');
  expect(await verify()).toBe(303);
});

test('a new password from an admin ends unconfirmed factors, and the block on codes', async () => {
  const { factor, username, path } = await enrolledUser();
  const session = await afterCode(anonymous, username, factor.recoveryCodes[0]);
  await session.create(`${path}/factors`, { type: 'totp' });
  const guesser = await afterPassword(anonymous, username);
  await Promise.all(times(10, () => guesser.post('/login/verify', { code: '1' })));
  await admin.post(`${path}/password`, { password: 'another password' });
  const owner = await afterPassword(anonymous, username, 'another password');
  expect((await owner.post('/login/verify', { code: factor.recoveryCodes[1] })).status).toBe(303);
  expect((await admin.read(`${path}/factors`)).length).toBe(1);
});

test("removing someone else's factor ends their sessions", async () => {
  const { factor, username, path } = await enrolledUser();
  const session = await afterCode(anonymous, username, factor.recoveryCodes[0]);
  expect(await statusesOf(session)).toEqual([200, 200]);
  await admin.delete(`${path}/factors/${factor.id}`);
  expect(await statusesOf(session)).toEqual([401, 401]);
});

test("reset-admin removes that admin's factors", async () => {
  const { username, path } = await enrolledUser();
  await command(['reset-admin', username, '--password-stdin'], { input: 'recovered now' });
  expect(await anonymous.as(username, 'recovered now').read(`${path}/factors`)).toEqual([]);
});
