import { HOUR, PASSWORD, tally, times } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, anonymous, database, url;
beforeAll(async () => ({ admin, anonymous, database, url } = await startServer()));

const logIn = (username, { password = PASSWORD, path = '/login', client = anonymous } = {}) =>
  client.post(path, new URLSearchParams({ username, password }));
const sessionOf = async (username) =>
  anonymous.with({ cookie: (await logIn(username)).headers['set-cookie'][0].split(';')[0] });

test('a browser is sent to /login and back; an API client gets the challenge', async () => {
  const { status, headers } = await anonymous.accepting('text/html').get('/users?q=a');
  expect([status, headers.location]).toEqual([303, `${url}/login?next=%2Fusers%3Fq%3Da`]);
  expect((await logIn('admin', { path: headers.location })).headers.location).toBe(
    `${url}/users?q=a`,
  );
  expect(await anonymous.accepting('application/hal+json, text/html;q=0.7').status('/users')).toBe(
    401,
  );
});

test.each([
  '//evil.example',
  'https://evil.example',
  '/\\evil.example',
  '@evil.example',
  '/a\r\nb',
  '/../other',
])('the return to %j is ignored', async (next) => {
  expect(
    (await logIn('admin', { path: `/login?${new URLSearchParams({ next })}` })).headers.location,
  ).toBe(`${url}/`);
});

test('the cookie is HttpOnly, SameSite, Secure under HTTPS, and stored hashed', async () => {
  const [plain] = (await logIn('admin')).headers['set-cookie'];
  expect(plain).toMatch(/^rolebook_session=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/);
  const client = anonymous.with({ 'x-forwarded-proto': 'https', 'x-forwarded-prefix': '/dir' });
  expect((await logIn('admin', { client })).headers['set-cookie'][0]).toMatch(
    /Path=\/dir; HttpOnly; Secure/,
  );
  expect(JSON.stringify(await database.query('SELECT * FROM sessions'))).not.toContain(
    plain.slice(17, 60),
  );
});

test('a wrong password, or a token, starts no session', async () => {
  const { secret } = await admin.create('/users/1/tokens', { name: 'reader', readOnly: true });
  for (const password of ['wrong password', secret]) {
    const { status, headers, text } = await logIn('admin', { password });
    expect([status, headers['set-cookie'], text.includes(password)]).toEqual([
      422,
      undefined,
      false,
    ]);
  }
});

test.each([
  ['idle', `last_used_at = last_used_at - ${HOUR}`],
  ['absolute', `created_at = created_at - ${12 * HOUR}`],
])('a session ends at its %s limit', async (_limit, ageing) => {
  const session = await sessionOf('admin');
  expect(await session.status('/me')).toBe(200);
  await database.query(`UPDATE sessions SET ${ageing}`);
  expect(await session.status('/me')).toBe(401);
});

test('a session that is in use outlasts the idle limit', async () => {
  const session = await sessionOf('admin');
  for (let round = 0; round < 2; round++) {
    await database.query(`UPDATE sessions SET last_used_at = last_used_at - ${0.75 * HOUR}`);
    expect(await session.status('/me')).toBe(200);
  }
});

test('signing out, a password change elsewhere, and a disable each end a session for good', async () => {
  const { path } = await admin.enrol('roamer');
  const [left, other, own] = [
    await sessionOf('roamer'),
    await sessionOf('roamer'),
    await sessionOf('roamer'),
  ];
  await left.post('/logout');
  expect([await left.status('/me'), await other.status('/me')]).toEqual([401, 200]);
  await own.post(`${path}/password`, { currentPassword: PASSWORD, password: 'a new password' });
  expect([await other.status('/me'), await own.status('/me')]).toEqual([401, 200]);
  for (const enabled of [false, true]) await admin.patch(path, { enabled });
  expect(await own.status('/me')).toBe(401);
});

test.each([
  [{ 'sec-fetch-site': 'cross-site' }],
  [{ 'sec-fetch-site': 'same-site' }],
  [{ origin: 'http://evil.example' }],
  [{ origin: 'null' }],
  [{ referer: 'http://127.0.0.1:1/' }],
])('a write with %j is refused, for a cookie and for Basic alike', async (headers) => {
  for (const client of [await sessionOf('admin'), admin]) {
    expect(
      (await client.with(headers).post('/users', new URLSearchParams({ username: 'forged' })))
        .status,
    ).toBe(403);
    expect((await client.with({ origin: url }).patch('/users/1', {})).status).toBe(200);
  }
  expect((await logIn('admin', { client: anonymous.with(headers) })).status).toBe(403);
});

test('pages carry a strict policy and the usual headers', async () => {
  for (const path of ['/login', '/users/1', '/nowhere']) {
    expect((await admin.accepting('text/html').get(path)).headers).toMatchObject({
      'content-security-policy': expect.stringMatching(
        /^default-src 'none'(?!.*unsafe).*frame-ancestors 'none'/,
      ),
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cache-control': 'no-store',
    });
  }
});

test('a link cannot stand in for a form', async () => {
  const { path } = await admin.enrol('linked');
  expect([await admin.status(`${path}?_method=DELETE`), await admin.status(path)]).toEqual([
    400, 200,
  ]);
});

test('a profile edit during a sign-in does not make the password wrong', async () => {
  const { path } = await admin.enrol('edited');
  const signingIn = Promise.all(times(5, () => logIn('edited')));
  const state = { isDone: false };
  void signingIn.then(() => (state.isDone = true));
  for (let n = 0; !state.isDone; n++) await admin.patch(path, { firstName: `Name ${n}` });
  expect(tally(await signingIn)).toEqual({ 303: 5 });
});

test('signing in again ends the session that the browser had, unless it fails', async () => {
  const first = await sessionOf('admin');
  await logIn('admin', { client: first, password: 'wrong password' });
  expect(await first.status('/me')).toBe(200);
  await logIn('admin', { client: first });
  expect(await first.status('/me')).toBe(401);
});

test('a user sees their sessions and ends any of them, and so does whoever manages them', async () => {
  const { path } = await admin.enrol('lister');
  const open = async (agent) => {
    const client = anonymous.from('192.0.2.5').with({ 'user-agent': agent });
    return anonymous.with({
      cookie: (await logIn('lister', { client })).headers['set-cookie'][0].split(';')[0],
    });
  };
  const [first, second, third] = [await open('one'), await open('two'), await open('three')];
  const sessions = await second.read(`${path}/sessions`);
  expect(sessions).toMatchObject([
    { userAgent: 'one', address: '192.0.2.5', current: false },
    { userAgent: 'two', current: true },
    { userAgent: 'three', current: false },
  ]);
  const [one, , three] = sessions.map(({ id }) => `${path}/sessions/${id}`);
  const { client: stranger } = await admin.enrol('stranger');
  const ends = [
    await stranger.delete(one),
    await second.delete(one),
    await second.delete(one),
    await admin.delete(three),
  ];
  expect(ends.map(({ status }) => status)).toEqual([403, 204, 404, 204]);
  expect(
    await Promise.all([first, second, third].map((session) => session.status('/auth/check'))),
  ).toEqual([401, 200, 401]);
  expect((await admin.read('/audit'))[0].action).toBe('session.ended');
});

test('past fifty sessions, the one unused for longest ends', async () => {
  const { path } = await admin.enrol('hoarder');
  const oldest = await sessionOf('hoarder');
  await Promise.all(times(52, () => logIn('hoarder')));
  const ids = (await admin.read(`${path}/sessions?size=200`)).map(({ id }) => id);
  expect([ids.length, new Set(ids).size, await oldest.status('/me')]).toEqual([50, 50, 401]);
});
