import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { fieldsAtFault, HOUR, PASSWORD, tally, times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { addTotp, afterPassword } from '../support/factors.js';
import { rolebook, startServer } from '../support/server.js';

const CHOSEN = 'chosen by themselves';

let server, admin, anonymous, browser, database;
beforeAll(async () => {
  server = await startServer({ LOG_LEVEL: 'debug' });
  ({ admin, anonymous, database } = server);
  browser = admin.accepting('text/html');
  await admin.create('/roles', { name: 'DESK', permissions: ['users:read', 'users:write'] });
});

const pathOf = (url) => url.replace(/^http:\/\/[^/]+/, '');
const linkFor = async ({ path }, issuer = admin) =>
  pathOf((await issuer.create(`${path}/password-link`)).url);
const use = (link, password = CHOSEN, client = anonymous) =>
  client.post(link, new URLSearchParams({ password, passwordConfirm: password }));
const logIn = (username, password) =>
  anonymous.post('/login', new URLSearchParams({ username, password }));

test('a link sets the password once, ends the sessions and starts none', async () => {
  const ann = await admin.enrol('ann');
  const cookie = (await logIn('ann', PASSWORD)).headers['set-cookie'][0].split(';')[0];
  const { url, expiresAt } = await admin
    .with({ host: 'evil.example' })
    .create(`${ann.path}/password-link`, {});
  expect(new URL(url).origin).toBe(server.url.replace('127.0.0.1', 'localhost'));
  expect(Math.round((Date.parse(expiresAt) - Date.now()) / HOUR)).toBe(7 * 24);
  const link = pathOf(url);
  expect((await anonymous.send('HEAD', link)).status).toBe(200);
  expect((await anonymous.get(link)).headers['referrer-policy']).toBe('strict-origin');
  expect([(await use(link, 'short')).status, (await use(link, 'Password1')).status]).toEqual([
    422, 422,
  ]);
  const secret = new URL(url).searchParams.get('secret');
  expect(JSON.stringify(await database.query('SELECT * FROM password_links'))).not.toContain(
    secret,
  );

  const { status, headers } = await use(link);
  expect([status, headers.location]).toEqual([303, `${server.url}/login`]);
  expect(headers['set-cookie'].join()).not.toContain('rolebook_session');
  expect(await anonymous.with({ cookie }).status('/me')).toBe(401);
  expect(await anonymous.as('ann', CHOSEN).status('/me')).toBe(200);
  expect((await use(link, 'a second choice')).status).toBe(404);
  const events = await admin.read('/audit?user=ann&size=3');
  expect(events.map(({ action, actor }) => `${actor.username} ${action}`)).toEqual([
    'ann password.changed',
    'ann password-link.used',
    'admin password-link.created',
  ]);
  const log = await server.log();
  expect(log).toContain('/login/password');
  expect(log).not.toContain(secret);
});

test.each([
  ['a newer link', (user) => linkFor(user)],
  ['a new password', ({ path }) => admin.post(`${path}/password`, { password: 'another one' })],
  ['a new email', ({ path }) => admin.patch(path, { email: 'moved@example.com' })],
  ['a deletion', ({ path }) => admin.delete(path)],
  [
    'time',
    ({ id }) => database.query(`UPDATE password_links SET expires_at = 1 WHERE user_id = ${id}`),
  ],
  [
    'a disable, for good',
    async ({ path }) => {
      await admin.patch(path, { enabled: false });
      expect((await admin.post(`${path}/password-link`)).status).toBe(409);
      await admin.patch(path, { enabled: true });
    },
  ],
])('a link ends with %s', async (name, end) => {
  const user = await admin.enrol(name);
  const link = await linkFor(user);
  await admin.patch(user.path, { firstName: 'Harmless' });
  expect(await anonymous.status(link)).toBe(200);
  await end(user);
  expect([await anonymous.status(link), (await use(link)).status]).toEqual([404, 404]);
});

test('no one makes a link for themselves, or for someone who holds more', async () => {
  const desk = await admin.enrol('desk', { role: 'DESK' });
  const answers = [
    await desk.client.post('/users/1/password-link'),
    await desk.client.post(`${desk.path}/password-link`),
    await admin.post('/users/1/password-link'),
  ];
  expect(tally(answers)).toEqual({ 403: 3 });
});

test.each([
  ['its user is promoted', (_desk, user) => admin.post(`${user.path}/roles`, { role: 'ADMIN' })],
  ['its issuer is demoted', (desk) => admin.patch(desk.path, { roles: ['USER'] })],
  ['its issuer is disabled', (desk) => admin.patch(desk.path, { enabled: false })],
  ['its issuer is deleted', (desk) => admin.delete(desk.path)],
])("a helpdesk's link stops working when %s", async (name, change) => {
  const desk = await admin.enrol(`desk ${name}`, { role: 'DESK' });
  const user = await admin.enrol(name);
  const link = await linkFor(user, desk.client);
  expect(await anonymous.status(link)).toBe(200);
  await change(desk, user);
  expect([(await use(link)).status, await user.client.status('/me')]).toEqual([404, 200]);
});

test('a link gets no one past a second factor', async () => {
  const user = await admin.enrol('guarded');
  await addTotp(user.client, user.path);
  expect((await use(await linkFor(user))).status).toBe(303);
  expect(await anonymous.as('guarded', CHOSEN).status('/me')).toBe(401);
  expect((await logIn('guarded', CHOSEN)).headers.location).toBe(`${server.url}/login/verify`);
});

test('of 20 uses at once on two instances, one wins', async () => {
  const other = await startServer({}, { database });
  const link = await linkFor(await admin.enrol('raced'));
  const answers = await Promise.all(
    times(20, (n) => use(link, `${CHOSEN} ${n}`, n % 2 ? anonymous : other.anonymous)),
  );
  expect(tally(answers)).toEqual({ 303: 1, 404: 19 });
  const winner = answers.findIndex(({ status }) => status === 303);
  expect(await anonymous.as('raced', `${CHOSEN} ${winner}`).status('/me')).toBe(200);
});

test('a link outlives a restore; without an address, none is made', async () => {
  const user = await admin.enrol('restored');
  const link = await linkFor(user);
  const file = join(tempFolder(), 'backup');
  await server.command(['backup', file]);
  const copy = await newDatabase();
  await rolebook(['restore', file], { DATABASE_URL: copy.url }).ended;
  const restored = await startServer({ HOST: '::ffff:127.0.0.1' }, { database: copy });
  const { status, body } = await restored.admin.post(`${user.path}/password-link`);
  expect([status, body.detail]).toEqual([409, expect.stringContaining('PUBLIC_URL')]);
  expect((await use(link, CHOSEN, restored.anonymous)).status).toBe(303);
});

test('without a mail server, the add-user page gives the link to copy', async () => {
  const add = (fields) =>
    browser.post('/users', new URLSearchParams({ username: 'new', invite: 'true', ...fields }));
  expect((await browser.get('/users/add')).text).toContain('name="invite"');
  expect((await add({ password: PASSWORD })).status).toBe(422);
  expect((await add({ enabled: 'false' })).status).toBe(409);
  const { headers } = await add({ email: 'new@example.com' });
  const page = await browser
    .with({ cookie: headers['set-cookie'][0].split(';')[0] })
    .get(headers.location);
  expect((await use(/\/login\/password\?secret=[\w-]+/.exec(page.text)[0])).status).toBe(303);
  expect(await anonymous.as('new', CHOSEN).status('/me')).toBe(200);

  const refusals = [
    await admin.post(`${headers.location}/password-link`, { mail: true }),
    await admin.post('/users/import?invite=true&dryRun=true', 'email\nx@example.com'),
    await anonymous.get('/login/forgot'),
  ];
  expect(refusals.map(({ status, body }) => [status, body.detail.includes('SMTP_URL')])).toEqual([
    [409, true],
    [409, true],
    [404, true],
  ]);
  expect((await anonymous.get('/login')).text).not.toContain('/login/forgot');
  expect(fieldsAtFault(await admin.post('/users', { username: 'x', invite: true }))).toEqual([
    422,
    'invite',
  ]);
});

test('the pages refuse a common password, and the API and the import accept it', async () => {
  const password = 'iloveyou';
  const { id } = await admin.create('/users', { username: 'common', password });
  for (const [path, fields] of [
    ['/users', { username: 'commoner', password }],
    [`/users/${id}/password`, { password }],
  ]) {
    const { status, text } = await browser.post(path, new URLSearchParams(fields));
    expect([status, text.includes('most common passwords')]).toEqual([422, true]);
    expect((await admin.post(path, new URLSearchParams(fields))).status).toBeLessThan(300);
  }
  expect(
    (await admin.post('/users/import', `username,password\nimported,${password}`)).status,
  ).toBe(200);
});

test('a link lifts the block that wrong passwords from that address caused', async () => {
  const { path, username } = await admin.enrol('blocked');
  const owner = anonymous.from('203.0.113.9');
  await Promise.all(times(10, (n) => owner.as(username, `wrong ${n}`).get('/me')));
  expect(await owner.as(username).status('/me')).toBe(429);
  const { url } = await admin.create(`${path}/password-link`);
  await owner.post(
    url.replace('localhost', '127.0.0.1'),
    new URLSearchParams({ password: 'a choice of my own' }),
  );
  expect(await owner.as(username, 'a choice of my own').status('/me')).toBe(200);
});

test("a link that is used in someone else's browser still leads to the sign-in form", async () => {
  const shared = await afterPassword(anonymous, 'admin');
  const { headers } = await use(await linkFor(await admin.enrol('borrower')), CHOSEN, shared);
  expect((await shared.get(pathOf(headers.location))).text).toContain('<h1>Sign in</h1>');
});

test('an invitee finds their username in the sign-in form', async () => {
  const { id } = await admin.create('/users', { username: 'new "one"' });
  const { headers } = await use(await linkFor({ path: `/users/${id}` }));

  const cookie = headers['set-cookie'][0].split(';')[0];
  const { text } = await anonymous.with({ cookie }).get(headers.location);
  expect(text).toContain('value="new &quot;one&quot;"');
});
