import { setTimeout as delay } from 'node:timers/promises';
import { basic, fieldsAtFault, inMs, PASSWORD } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, anonymous, database;
beforeAll(async () => ({ admin, anonymous, database } = await startServer()));

test.each([
  'se:cr:et:word',
  '  padded with spaces  ',
  'пароль-密码-🔑🔑',
  'x'.repeat(256),
  'rbk_looks-like-a-token',
])('the password %j works, and nothing longer or shorter does', async (password) => {
  const { username } = await admin.create('/users', {
    username: `user ${password.length}${password[0]}`,
    password,
  });
  for (const round of ['first', 'remembered']) {
    expect([round, await anonymous.as(username, password).status('/me')]).toEqual([round, 200]);
    for (const wrong of [
      `${password}:junk`,
      `${password} `,
      `${password}\0`,
      password.slice(0, -1),
    ]) {
      expect(await anonymous.as(username, wrong).status('/me')).toBe(401);
    }
  }
});

test('credentials may be in any case of the name, any normal form, and Latin-1', async () => {
  await admin.create('/users', { username: 'Zoë', password: 'cre\u0300me bru\u0302le\u0301e' });
  for (const authorization of [
    basic('ZOË', 'crème brûlée'),
    basic('zoe\u0308', 'cre\u0300me brûlée'),
    basic('Zoë', 'crème brûlée', 'latin1'),
  ]) {
    expect(await anonymous.with({ authorization }).status('/me')).toBe(200);
  }
  const [{ password_hash: hash }] = await database.query(
    'SELECT password_hash FROM users WHERE id = 1',
  );
  expect(hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
});

test('an unknown user, a wrong password, no password and a disabled user get the same 401', async () => {
  await admin.enrol('off', { enabled: false });
  await admin.create('/users', { username: 'keyless' });
  const answers = [];
  for (const credentials of [['nobody'], ['admin', 'wrong'], ['keyless', ''], ['off']]) {
    const { status, text } = await anonymous
      .with({ 'x-request-id': 'same' })
      .as(...credentials)
      .get('/me');
    answers.push(`${status} ${text}`);
  }
  expect([...new Set(answers)]).toEqual([expect.stringMatching(/^401 /)]);
});

test('a change on one instance counts on the very next request to another', async () => {
  const second = (await startServer({}, { database })).anonymous;
  const role = await admin.create('/roles', { name: 'DOOR', permissions: ['door:open'] });
  const { path } = await admin.enrol('moving');
  const token = await admin.create(`${path}/tokens`, { name: 'key' });
  const check = (password) =>
    Promise.all(
      [second.as('moving', password), second.bearing(token.secret)].map((client) =>
        client.status('/auth/check?permission=door:open'),
      ),
    );
  const steps = [
    [() => admin.post(`${path}/roles`, { role: 'DOOR' }), [200, 200]],
    [() => admin.patch(`/roles/${role.id}`, { permissions: [] }), [403, 403]],
    [() => admin.patch(`/roles/${role.id}`, { permissions: ['door:open'] }), [200, 200]],
    [() => admin.patch(path, { enabled: false }), [401, 401]],
    [() => admin.patch(path, { enabled: true }), [200, 200]],
    [() => admin.delete(`${path}/roles/${role.id}`), [403, 403]],
    [() => admin.post(`${path}/password`, { password: 'a new password' }), [401, 403]],
    [() => admin.delete(`${path}/tokens/${token.id}`), [401, 401]],
  ];
  expect(await check()).toEqual([403, 403]);
  for (const [change, expected] of steps) {
    await change();
    expect([String(change), await check()]).toEqual([String(change), expected]);
  }
  expect(await check('a new password')).toEqual([403, 401]);
  await admin.delete(path);
  expect(await check('a new password')).toEqual([401, 401]);
});

test("one's own password needs the current one", async () => {
  const { path, client } = await admin.enrol('changer');
  const change = (currentPassword) =>
    client.post(`${path}/password`, { password: 'a new password', currentPassword });
  expect(fieldsAtFault(await change())).toEqual([422, 'currentPassword']);
  expect(fieldsAtFault(await change('not this'))).toEqual([422, 'currentPassword']);
  expect((await change(PASSWORD)).status).toBe(204);
  expect([
    await client.status('/me'),
    await client.as('changer', 'a new password').status('/me'),
  ]).toEqual([401, 200]);
});

describe('a token', () => {
  test('shows its secret once, is stored hashed, and works as Bearer or as its owner’s password', async () => {
    const { path, client } = await admin.enrol('scripter');
    const { secret, ...token } = await client.create(`${path}/tokens`, { name: 'cron' });
    expect([secret, token]).toMatchObject([
      expect.stringMatching(/^rbk_[\w-]{43}$/),
      { readOnly: false, expiresAt: null, lastUsedAt: null },
    ]);
    expect(await client.read(`${path}/tokens`)).toEqual([token]);
    expect(JSON.stringify(await database.query('SELECT * FROM access_tokens'))).not.toContain(
      secret.slice(4),
    );
    expect((await anonymous.bearing(secret).read('/me')).username).toBe('scripter');
    expect(await anonymous.as('Scripter', secret).status('/me')).toBe(200);
    expect(await anonymous.as('admin', secret).status('/me')).toBe(401);
    expect((await client.read(`${path}/tokens/${token.id}`)).lastUsedAt).toMatch(/Z$/);
    expect(await admin.status(`/users/1/tokens/${token.id}`)).toBe(404);
    expect((await admin.delete(`/users/1/tokens/${token.id}`)).status).toBe(404);
  });

  test('cannot set its owner’s password or issue tokens, and a read-only one cannot write', async () => {
    const full = admin.bearing((await admin.create('/users/1/tokens', { name: 'full' })).secret);
    const reader = admin.bearing(
      (await admin.create('/users/1/tokens', { name: 'reader', readOnly: true })).secret,
    );
    const { id } = await full.create('/users', { username: 'by token' });
    expect(
      (await full.post('/users/1/password', { password: 'taken over', currentPassword: PASSWORD }))
        .status,
    ).toBe(403);
    for (const owner of [1, id])
      expect((await full.post(`/users/${owner}/tokens`, { name: 'more' })).status).toBe(403);
    expect([
      await reader.status('/users'),
      (await reader.patch('/users/1', { mobile: '1' })).status,
    ]).toEqual([200, 403]);
    expect(await reader.with({ 'x-forwarded-method': 'POST' }).status('/auth/check')).toBe(403);
  });

  test('ends at its instant', async () => {
    const { secret, expiresAt } = await admin.create('/users/1/tokens', {
      name: 'brief',
      expiresAt: inMs(2000),
    });
    expect(await admin.bearing(secret).status('/me')).toBe(200);
    await delay(Date.parse(expiresAt) - Date.now() + 5);
    expect(await admin.bearing(secret).status('/me')).toBe(401);
  });
});

describe('/auth/check', () => {
  let user;
  beforeAll(async () => {
    await admin.create('/roles', { name: '经理', permissions: ['a:b', 'c:d'], includes: ['USER'] });
    user = await admin.enrol('王小明', {
      email: 'ming@example.com',
      firstName: 'Zoë',
      lastName: '王',
      role: '经理',
    });
  });

  test('says who the caller is, in UTF-8 bytes', async () => {
    const { headers } = await user.client.get('/auth/check');
    const values = ['user', 'user-id', 'email', 'name', 'groups'].map((name) =>
      Buffer.from(headers[`remote-${name}`], 'latin1').toString(),
    );
    expect(values).toEqual(['王小明', String(user.id), 'ming@example.com', 'Zoë 王', 'USER,经理']);
  });

  test.each([
    ['role=user&role=经理&permission=a:b&permission=c:d', 200],
    ['role=USER&role=ADMIN', 403],
    ['role=2', 403],
    ['permission=a:b&permission=A:B', 403],
    ['role=MISSING', 403],
    ['roles=ADMIN', 400],
    ['role=', 400],
  ])('?%s is %d', async (query, status) => {
    expect(await user.client.status(`/auth/check?${query}`)).toBe(status);
  });

  test('ADMIN implies nothing that applications define', async () => {
    expect(
      await Promise.all(
        ['permission=users:write', 'permission=a:b', 'role=USER'].map((query) =>
          admin.status(`/auth/check?${query}`),
        ),
      ),
    ).toEqual([200, 403, 403]);
  });

  test('never redirects, and waits for no body', async () => {
    expect(await anonymous.accepting('text/html').status('/auth/check')).toBe(401);
    const proxied = {
      accept: 'image/png',
      'content-type': 'application/json',
      'content-length': '99',
      connection: 'close',
    };
    expect(await user.client.with(proxied).status('/auth/check')).toBe(200);
  });
});
