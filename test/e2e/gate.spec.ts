import { randomBytes } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { HOUR, PASSWORD, tally, times } from '../support/client.js';
import { addTotp, afterPassword, keepingCookies } from '../support/factors.js';
import { beginEntry, enterGate, localPart } from '../support/gate.js';
import { throughLogin } from '../support/oidc.js';
import { startServer } from '../support/server.js';

const WIKI = 'https://wiki.example';
const CHECK = '/auth/check?app=wiki';

let admin, anonymous, database, url, second;
let count = 0;
beforeAll(async () => {
  ({ admin, anonymous, database, url } = await startServer());
  second = (await startServer({}, { database })).anonymous;
  await admin.create('/roles', { name: 'WRITER' });
  await admin.create('/applications', {
    name: 'wiki',
    title: 'The wiki',
    url: `${WIKI}/home`,
    roles: ['WRITER'],
  });
  await admin.create('/applications', { name: 'blog', url: 'http://blog.example' });
  await admin.create('/applications', {
    name: 'vault',
    url: 'http://vault.example',
    requiresSecondFactor: true,
  });
});

async function signedIn(roles = ['USER', 'WRITER']) {
  const user = await admin.enrol(`user${++count}`, { roles });
  return { ...user, session: await afterPassword(anonymous, user.username) };
}
const pageLoad = (client, uri = '/') =>
  client.with({ accept: 'text/html,*/*;q=0.8', 'x-forwarded-uri': uri });

test('a signed-out page load is told where to go, and nothing else is', async () => {
  const page = pageLoad(anonymous, '/a?b=c&d');
  const location = `${WIKI}/.rolebook/start?next=%2Fa%3Fb%3Dc%26d`;
  expect([await page.get(CHECK), await page.get(`${CHECK}&redirect=true`)]).toMatchObject([
    { status: 401, headers: { location } },
    { status: 303, headers: { location } },
  ]);
  for (const client of [
    anonymous,
    page.with({ 'sec-fetch-mode': 'cors' }),
    page.with({ 'x-forwarded-method': 'POST' }),
  ]) {
    const { status, headers } = await client.get(`${CHECK}&redirect=true`);
    expect([status, headers.location]).toEqual([401, undefined]);
  }
  for (const query of [
    'app=nothing',
    'app=',
    'app=wiki&app=blog',
    'redirect=true',
    'app=wiki&redirect=yes',
  ]) {
    expect([query, await admin.status(`/auth/check?${query}`)]).toEqual([query, 400]);
  }
});

test('the sign-in page names the application, and the way leads back to the deep link', async () => {
  const start = await anonymous.get('/auth/apps/wiki/start?next=%2Fa%3Fb%3Dc');
  expect(start.headers.location).toContain(`${url.replace('127.0.0.1', 'localhost')}/auth/enter?`);
  const login = await pageLoad(anonymous).get(
    localPart(await pageLoad(anonymous).get(localPart(start))),
  );
  expect([
    login.text.includes('to go on to The wiki'),
    login.headers['content-security-policy'].includes('form-action'),
  ]).toEqual([true, false]);

  const { browser, entry, callback } = await beginEntry(
    anonymous,
    (await signedIn()).session,
    'wiki',
    '/a?b=c',
  );
  expect(entry.headers.location).toMatch(`${WIKI}/.rolebook/callback?code=`);
  const { headers } = await browser.get(callback);
  expect([headers.location, headers['set-cookie'][0]]).toEqual([
    `${WIKI}/a?b=c`,
    expect.stringMatching(/^rolebook_app=[\w-]{43}; Path=\/; HttpOnly; Secure; SameSite=Lax$/),
  ]);
});

test.each([
  ['escapes', `/a?b=${'%2F'.repeat(1300)}`],
  ['separators', `/a?${'&='.repeat(1950)}`],
  ['random text', `/a?b=${encodeURIComponent(randomBytes(2600).toString('base64'))}`],
])('a long return address of %s arrives whole, by URLs that nginx takes', async (_name, path) => {
  const { username } = await signedIn();
  const toApp = (response) => localPart(response).replace('/.rolebook', '/auth/apps/wiki');
  const refused = await pageLoad(anonymous, path).get(CHECK);
  const start = await anonymous.get(toApp(refused));
  const toLogin = await pageLoad(anonymous).get(localPart(start));
  const entry = await throughLogin(anonymous, toLogin, username, PASSWORD);
  const arrival = await keepingCookies(anonymous, start).get(toApp(entry));
  expect(arrival.headers.location).toBe(WIKI + path);
  for (const { headers } of [refused, start, toLogin, entry])
    expect(headers.location.length).toBeLessThan(8000);
});

test.each([
  '*not-packed',
  `*${deflateRawSync('//evil.example').toString('base64url')}`,
  '//evil.example',
  '/\\evil.example',
  'https://evil.example',
  '/\t/evil.example',
  '@evil.example',
  '/.rolebook/start',
  '/x/../.rolebook/start',
])('the return to %j leads to the application itself', async (next) => {
  const { browser, callback } = await beginEntry(
    anonymous,
    await afterPassword(anonymous, 'admin'),
    'blog',
    next,
  );
  const forwarded = browser.with({ 'x-forwarded-host': 'evil.example' });
  expect((await forwarded.get(callback)).headers.location).toBe('http://blog.example/');
});

test('a code works once, for a minute, in its own browser and at its own application', async () => {
  const { session } = await signedIn();
  const [{ browser, callback }, other, late] = await Promise.all(
    times(3, () => beginEntry(anonymous, session, 'wiki')),
  );
  const code = new URLSearchParams(callback.split('?')[1]).get('code');
  const posing = other.browser.with({
    cookie: `${browser.headers.cookie.split('=')[0]}=${other.browser.headers.cookie.split('=')[1]}`,
  });
  expect([
    await anonymous.status(callback),
    await posing.status(callback),
    await browser.status(callback.replace('wiki', 'blog')),
    await anonymous.with({ cookie: `rolebook_app=${code}` }).status(CHECK),
  ]).toEqual([400, 400, 400, 401]);
  const racing = times(20, (n) => (n % 2 ? anonymous : second).with(browser.headers).get(callback));
  expect(tally(await Promise.all(racing))).toEqual({ 303: 1, 400: 19 });
  await database.query('UPDATE gate_passes SET created_at = created_at - 60000');
  expect(await late.browser.status(late.callback)).toBe(400);
});

test('a tab whose attempt has lapsed starts again, once', async () => {
  const { session } = await signedIn();
  const toApp = (response) => localPart(response).replace('/.rolebook', '/auth/apps/wiki');
  const { callback } = await beginEntry(anonymous, session, 'wiki', '/a?b=c');
  const withoutCookie = pageLoad(anonymous);
  const start = await anonymous.get(toApp(await withoutCookie.get(callback)));
  const again = toApp(await session.get(localPart(start)));
  expect(await withoutCookie.get(again)).toMatchObject({
    status: 400,
    text: expect.stringContaining('Allow cookies'),
  });
  const arrival = await keepingCookies(withoutCookie, start).get(again);
  expect(arrival.headers.location).toBe(`${WIKI}/a?b=c`);
});

test("the cookie passes its application's check and nothing else, and wins over Authorization", async () => {
  const { session, username } = await signedIn();
  const visitor = await enterGate(anonymous, session, 'wiki');
  expect((await visitor.bearing("the application's own").get(CHECK)).headers['remote-user']).toBe(
    username,
  );
  const posing = anonymous.with({ cookie: visitor.headers.cookie.replace('_app', '_session') });
  expect([
    ...(await Promise.all(
      ['/auth/check?app=blog', '/auth/check', '/me', `${CHECK}&role=ADMIN`].map(visitor.status),
    )),
    await posing.status('/me'),
  ]).toEqual([401, 401, 401, 403, 401]);
});

test('using the cookie keeps the session alive', async () => {
  const { session } = await signedIn();
  const visitor = await enterGate(anonymous, session, 'wiki');
  for (const client of [visitor, second.with(visitor.headers)]) {
    await database.query(`UPDATE sessions SET last_used_at = last_used_at - ${0.75 * HOUR}`);
    expect(await client.status(CHECK)).toBe(200);
  }
  expect(await session.status('/me')).toBe(200);
});

test.each([
  ['a sign-out', ({ session }) => session.post('/logout'), 401],
  ["another person's sign-in", ({ session }) => afterPassword(session, 'admin'), 401],
  ['a revoked role', ({ path }) => admin.delete(`${path}/roles/4`), 403],
  ['a disable', ({ path }) => admin.patch(path, { enabled: false }), 401],
])('after %s, the next request fails on another instance', async (_name, change, status) => {
  const user = await signedIn();
  const visitor = second.with((await enterGate(anonymous, user.session, 'wiki')).headers);
  expect(await visitor.status(CHECK)).toBe(200);
  await change(user);
  const { headers, ...response } = await pageLoad(visitor).get(CHECK);
  expect([response.status, headers.location]).toEqual([status, `${WIKI}/.rolebook/start?next=%2F`]);
});

test('signing in again keeps the applications open, until the new session ends', async () => {
  const { session, username } = await signedIn();
  const visitor = second.with((await enterGate(anonymous, session, 'wiki')).headers);
  const renewed = await afterPassword(session, username);
  expect({ old: await session.status('/me'), gate: await visitor.status(CHECK) }).toEqual({
    old: 401,
    gate: 200,
  });
  await renewed.post('/logout');
  expect(await visitor.status(CHECK)).toBe(401);
});

test('signing in again does not reopen what a timeout had closed', async () => {
  const { session, username, id } = await signedIn();
  const visitor = await enterGate(anonymous, session, 'wiki');
  await database.query(`UPDATE sessions SET last_used_at = 0 WHERE user_id = ${id}`);
  await afterPassword(session, username);
  expect(await visitor.status(CHECK)).toBe(401);
});

test('someone who may not enter is told what is missing, and scripts are held to the same rule', async () => {
  const { session, client, path } = await signedIn(['USER']);
  const entryTo = async (name) => (await beginEntry(anonymous, session, name)).entry;
  expect([await entryTo('wiki'), await entryTo('vault')]).toMatchObject([
    { status: 403, text: expect.stringContaining('The wiki needs the role WRITER.') },
    { status: 403, text: expect.stringContaining('Set up a second factor') },
  ]);
  const token = anonymous.bearing(
    (await client.create(`${path}/tokens`, { name: 'script' })).secret,
  );
  const statuses = (caller) =>
    Promise.all(['wiki', 'vault', 'blog'].map((name) => caller.status(`/auth/check?app=${name}`)));
  expect([await statuses(client), await statuses(token)]).toEqual([
    [403, 403, 200],
    [403, 403, 200],
  ]);
  await addTotp(session, path);
  expect([(await entryTo('vault')).status, await statuses(token)]).toEqual([303, [403, 200, 200]]);
});

test('anonymous requests store nothing, and a session holds a bounded number of passes', async () => {
  const stored = async () => (await database.query('SELECT COUNT(*) AS n FROM gate_passes'))[0].n;
  const { session } = await signedIn();
  const before = await stored();
  await Promise.all(times(20, () => anonymous.get('/auth/apps/wiki/start')));
  expect(await stored()).toBe(before);
  await Promise.all(times(60, () => beginEntry(anonymous, session, 'wiki')));
  expect(await stored()).toBeLessThanOrEqual(before + 50);
});
