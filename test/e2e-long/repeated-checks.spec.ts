import { setTimeout as delay } from 'node:timers/promises';
import { inMs, PASSWORD, times } from '../support/client.js';
import { afterPassword } from '../support/factors.js';
import { registerClient } from '../support/oidc.js';
import { startServer } from '../support/server.js';

const CHECK = '/auth/check?permission=door:open';

// `admin` acts on one instance, and the checks go to another.
let admin, anonymous, command, log;
let count = 0;
beforeAll(async () => {
  const first = await startServer();
  ({ admin, command } = first);
  ({ anonymous, log } = await startServer({ LOG_LEVEL: 'debug' }, first));
  await admin.create('/roles', { name: 'DOOR', permissions: ['door:open'] });
});

const newUser = () => admin.enrol(`user${++count}`, { roles: ['USER', 'DOOR'] });

/** Checks all the while, so that there always is an answer to repeat. */
async function statusAfter(client, change) {
  const state = { isDone: false };
  expect(await client.status(CHECK)).toBe(200);
  const checking = (async () => {
    while (!state.isDone) await client.status(CHECK);
  })();
  await delay(20);
  await change();
  const status = await client.status(CHECK);
  state.isDone = true;
  await checking;
  return status;
}

test('a repeated check has the same headers, and is logged and counted', async () => {
  const { username, id } = await newUser();
  const client = anonymous.as(username).with({ 'x-request-id': 'repeated' });
  const counted = async () =>
    Number(
      /count\{method="GET",route="\/auth\/check",status="200"\} (\d+)/.exec(
        (await anonymous.as('admin').get('/metrics')).text,
      )[1],
    );
  const { date: _date, ...first } = (await client.get(CHECK)).headers;
  const before = await counted();
  for (const { headers } of await Promise.all(times(20, () => client.get(CHECK)))) {
    expect(headers).toEqual({ ...first, date: expect.any(String) });
  }
  expect(await counted()).toBe(before + 20);
  const lines = (await log()).split('\n').filter((line) => line.includes('"repeated"'));
  expect(lines.map((line) => JSON.parse(line))).toMatchObject(
    times(21, () => ({ status: 200, userId: id })),
  );
});

test('it is not repeated for another question, method or credential', async () => {
  const { path, username } = await newUser();
  const { secret } = await admin.create(`${path}/tokens`, { name: 'reader', readOnly: true });
  const token = anonymous.as(username, secret);
  expect([
    await token.status(CHECK),
    await token.status(`${CHECK}&role=ADMIN`),
    await token.with({ 'x-original-method': 'PUT' }).status(CHECK),
    await token.with({ 'x-forwarded-method': 'PUT' }).status(CHECK),
    await anonymous.as(username, 'wrong password').status(CHECK),
    await anonymous.status(CHECK),
  ]).toEqual([200, 403, 403, 403, 401, 401]);
});

test('a block counts at once, also one from guesses at another instance', async () => {
  const { username } = await newUser();
  const client = anonymous.as(username).from('192.0.2.9');
  const guesser = admin.as(username, 'wrong password').from('192.0.2.9');
  expect(await client.status(CHECK)).toBe(200);
  for (let guess = 0; guess < 9; guess++) await guesser.status('/me');
  // The right password starts the count again, although its answer was just given.
  expect(await client.status(CHECK)).toBe(200);
  expect([await guesser.status('/me'), await client.status(CHECK)]).toEqual([401, 200]);
  for (let guess = 0; guess < 10; guess++) await guesser.status('/me');
  expect([await client.status(CHECK), await client.from('192.0.2.10').status(CHECK)]).toEqual([
    401, 200,
  ]);
});

test('a change by the command counts at once', async () => {
  const { username } = await newUser();
  const input = `username,enabled\n${username},no`;
  expect(
    await statusAfter(anonymous.as(username), () =>
      command(['import', '-', '--existing=update'], { input }),
    ),
  ).toBe(401);
});

test('a change counts though more have followed than an instance can be told of', async () => {
  const [{ path, username }, other] = [await newUser(), await newUser()];
  const client = anonymous.as(username);
  expect(await client.status(CHECK)).toBe(200);
  await admin.patch(path, { enabled: false });
  await Promise.all(times(40, (n) => admin.patch(other.path, { mobile: String(n) })));
  expect(await client.status(CHECK)).toBe(401);
});

test('a grant and a token end at their instant', async () => {
  const { path, username } = await newUser();
  const after = (instant) => () => delay(Date.parse(instant) - Date.now() + 1);
  const token = await admin.create(`${path}/tokens`, { name: 'brief', expiresAt: inMs(1500) });
  expect(await statusAfter(anonymous.bearing(token.secret), after(token.expiresAt))).toBe(401);
  await anonymous.as(username).read('/me');
  const { body } = await admin.post(`${path}/roles`, { role: 'DOOR', expiresAt: inMs(1500) });
  expect(await statusAfter(anonymous.as(username), after(body.expiresAt))).toBe(403);
});

test('a session that is replaced or signed out ends at once', async () => {
  const { username } = await newUser();
  const signIn = async (client) =>
    (await client.post('/login', { username, password: PASSWORD })).headers['set-cookie'][0].split(
      ';',
    )[0];
  const elsewhere = (cookie) => admin.with({ authorization: '', cookie });
  for (const end of [signIn, (client) => client.post('/logout')]) {
    const cookie = await signIn(anonymous);
    expect(await statusAfter(anonymous.with({ cookie }), () => end(elsewhere(cookie)))).toBe(401);
  }
});

test('an introspection that overlaps the replacement of its secret is not repeated after it', async () => {
  const application = await registerClient({ admin, anonymous }, 'introspector');
  const session = await afterPassword(anonymous, (await newUser()).username);
  const form = new URLSearchParams({ token: (await application.signIn(session)).access_token });
  const statuses = new Set();
  let { secret } = application;
  for (let round = 0; round < 60; round++) {
    const caller = anonymous.as(application.name, secret);
    const introspect = async () => (await caller.post('/oidc/introspect', form)).status;
    expect(await introspect()).toBe(200);
    const state = { isDone: false };
    const load = times(16, async () => {
      while (!state.isDone) await introspect();
    });
    ({ secret } = (await admin.post(`${application.path}/secret`)).body);
    for (const status of await Promise.all(times(4, introspect))) statuses.add(status);
    state.isDone = true;
    await Promise.all(load);
  }
  expect([...statuses]).toEqual([401]);
});
