import { HOUR, inMs, PASSWORD, times } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { startLogoutReceiver } from '../support/logout-receiver.js';
import { claimsOf, registerClient } from '../support/oidc.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let server, admin, anonymous, receiver, clock, settings, app;
let count = 0;

beforeAll(async () => {
  receiver = await startLogoutReceiver();
  clock = newClock();
  settings = { ...clock.settings, OUTBOUND_ALLOWED: receiver.url, SESSION_IDLE_MINUTES: '600' };
  server = await startServer(settings);
  ({ admin, anonymous } = server);
  for (const name of ['STAFF', 'PROD']) await admin.create('/roles', { name });
  app = await register('app', { roles: ['STAFF'] });
});

const register = (name, fields) =>
  registerClient(server, name, { backchannelLogoutUri: `${receiver.url}/${name}`, ...fields });
const someone = (...roles) =>
  admin.enrol(`person${++count}`, { roles: ['USER', 'STAFF', ...roles] });

async function browserOf({ username }, before = anonymous) {
  const { headers } = await before.post(
    '/login',
    new URLSearchParams({ username, password: PASSWORD }),
  );
  return anonymous.with({ cookie: headers['set-cookie'][0].split(';')[0] });
}

async function signIn(person, { client = app, browser, ...params } = {}) {
  browser ??= await browserOf(person);
  const tokens = await client.signIn(browser, params);
  const { sid } = await claimsOf(anonymous, tokens.id_token);
  return { person, browser, sid, refresh: () => client.refresh(tokens.refresh_token) };
}

const signOut = (browser) => browser.post('/logout', new URLSearchParams());
const wasTold = ({ sid }) => receiver.received.some((logout) => logout.sid === sid);

/** Once nothing waits, whatever has not been told will not be. */
const settled = () =>
  until('the outbox to empty', async () => {
    const due = await server.database.query(
      `SELECT 1 FROM oidc_grants WHERE recheck_at < ${clock.now() + 60_000}`,
    );
    return due.length === 0 && (await server.database.query('SELECT 1 FROM logouts')).length === 0;
  });

test('a sign-out sends a signed logout token for that browser alone', async () => {
  const person = await someone();
  const [here, there] = [await signIn(person), await signIn(person)];
  const offline = await signIn(person, { browser: here.browser, scope: 'openid offline_access' });
  await signOut(here.browser);

  const { token } = await receiver.waitFor(here.sid);
  const { iat, ...claims } = await claimsOf(anonymous, token);
  const discovery = await anonymous.read('/.well-known/openid-configuration');
  expect(discovery).toMatchObject({
    backchannel_logout_supported: true,
    backchannel_logout_session_supported: true,
  });
  expect(claims).toEqual({
    iss: discovery.issuer,
    aud: 'app',
    sub: String(person.id),
    sid: here.sid,
    jti: expect.any(String),
    exp: expect.closeTo(iat + 120, -1),
    events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
  });
  await settled();
  expect([here, offline, there].map(wasTold)).toEqual([true, true, false]);
  const refreshes = [await here.refresh(), await offline.refresh(), await there.refresh()];
  expect(refreshes.map(({ status }) => status)).toEqual([400, 200, 200]);
  expect((await claimsOf(anonymous, refreshes[2].body.id_token)).sid).toBe(there.sid);
});

test('each way of losing access sends one, and ends the tokens', async () => {
  const inner = await admin.create('/roles', { name: 'INNER' });
  const outer = await admin.create('/roles', { name: 'OUTER', includes: ['INNER'] });
  const doomed = await admin.create('/roles', { name: 'DOOMED' });
  const narrowed = await register('narrowed');
  const causes = {
    disable: ({ person }) => admin.patch(person.path, { enabled: false }),
    deletion: ({ person }) => admin.delete(person.path),
    password: ({ person }) =>
      admin.post(`${person.path}/password`, { password: 'another password' }),
    endedSession: async ({ person }) =>
      admin.delete(
        `${person.path}/sessions/${(await admin.read(`${person.path}/sessions`))[0].id}`,
      ),
    otherUser: async ({ browser }) => browserOf(await someone(), browser),
    entryRole: ({ person }) => admin.patch(person.path, { roles: ['USER', 'PROD'] }),
    toldRole: ({ person }) => admin.patch(person.path, { roles: ['USER', 'STAFF'] }),
    inclusion: () => admin.patch(`/roles/${outer.id}`, { includes: [] }),
    deletedRole: () => admin.delete(`/roles/${doomed.id}?members=revoke`),
    application: () => admin.patch(narrowed.path, { roles: [inner.name] }),
  };
  const extra = { inclusion: 'OUTER', deletedRole: 'DOOMED' };
  const signIns = {};
  for (const cause of Object.keys(causes))
    signIns[cause] = await signIn(await someone(extra[cause] ?? 'PROD'), {
      client: cause === 'application' ? narrowed : app,
      scope: cause === 'entryRole' ? 'openid' : 'openid groups',
    });
  const bystander = await signIn(await someone());

  // One at a time, since a change to a role has every session looked at.
  for (const [cause, happen] of Object.entries(causes)) {
    await settled();
    expect([cause, wasTold(signIns[cause])]).toEqual([cause, false]);
    await happen(signIns[cause]);
    await receiver.waitFor(signIns[cause].sid);
    expect([cause, (await signIns[cause].refresh()).status]).toEqual([cause, 400]);
  }
  expect(wasTold(bystander)).toBe(false);
});

test('people list and end their application sessions, and no one lesser can', async () => {
  const [person, stranger] = [await someone(), await someone()];
  const [first, second] = [await signIn(person), await signIn(person)];
  await app.code(first.browser);
  const path = `${person.path}/application-sessions`;
  const listed = await person.client.read(path);
  const instant = expect.stringMatching(/Z$/);
  const item = {
    application: { name: 'app' },
    createdAt: instant,
    lastUsedAt: instant,
    expiresAt: instant,
  };
  expect(listed).toMatchObject([item, item]);
  expect(await stranger.client.status(path)).toBe(403);
  expect((await admin.delete(`${stranger.path}/application-sessions/${listed[0].id}`)).status).toBe(
    404,
  );

  expect((await person.client.delete(`${path}/${listed[0].id}`)).status).toBe(204);
  await receiver.waitFor(first.sid);
  expect([(await first.refresh()).status, (await second.refresh()).status]).toEqual([400, 200]);
  expect(await first.browser.status('/me')).toBe(200);
});

test('signing out everywhere ends sessions and refresh tokens, and spares personal tokens', async () => {
  const person = await someone();
  const told = await signIn(person, { scope: 'openid offline_access' });
  const untold = await signIn(person, { client: await registerClient(server, 'plain') });
  const { secret } = await person.client.create(`${person.path}/tokens`, { name: 'script' });
  const { text: page } = await admin.accepting('text/html').get(person.path);
  expect(page).toContain(`action="${person.path}/sign-out"`);

  expect((await admin.post(`${person.path}/sign-out`)).status).toBe(204);
  await receiver.waitFor(told.sid);
  expect([(await told.refresh()).status, (await untold.refresh()).status]).toEqual([400, 400]);
  expect(await told.browser.status('/me')).toBe(401);
  expect(await anonymous.bearing(secret).status('/me')).toBe(200);
  expect((await admin.read('/audit'))[0]).toMatchObject({
    action: 'user.signed-out',
    target: { id: person.id },
  });
});

test('an expiry signs out only where the role was told, also by a later refresh', async () => {
  const person = await someone();
  const browser = await browserOf(person);
  const [refreshed, stale] = [await signIn(person, { browser }), await signIn(person, { browser })];
  await admin.post(`${person.path}/roles`, { role: 'PROD', expiresAt: inMs(HOUR) });
  const [told, untold] = [
    await signIn(person, { browser }),
    await signIn(person, { browser, scope: 'openid' }),
  ];
  await refreshed.refresh();
  await settled();
  expect([told, refreshed].map(wasTold)).toEqual([false, false]);

  await clock.advance(HOUR, server);
  await Promise.all([told, refreshed].map(({ sid }) => receiver.waitFor(sid)));
  await settled();
  expect([stale, untold].map(wasTold)).toEqual([false, false]);
});

test('a session that times out sends nothing, and a disable still reaches it days later', async () => {
  const old = await signIn(await someone());
  await clock.advance(72 * HOUR, server);
  // A start sweeps.
  const other = await startServer(settings, { database: server.database });
  await until(
    'the sweep',
    async () => (await server.database.query('SELECT 1 FROM sessions')).length === 0,
  );
  await other.run.stop();
  expect(wasTold(old)).toBe(false);

  await admin.patch(old.person.path, { enabled: false });
  await receiver.waitFor(old.sid);
});

test('neither a replayed code nor 100 more sign-ins hides a session from its logout', async () => {
  const person = await someone();
  const browser = await browserOf(person);
  const first = await signIn(person, { browser });
  for (let n = 0; n < 100; n++) await app.signIn(browser);
  await receiver.waitFor(first.sid);

  const code = await app.code(browser);
  const { body: tokens } = await app.redeem(code);
  await app.redeem(code);
  expect((await app.refresh(tokens.refresh_token)).status).toBe(400);
  expect(await anonymous.bearing(tokens.access_token).status('/oidc/userinfo')).toBe(401);
  await admin.patch(person.path, { enabled: false });
  await receiver.waitFor((await claimsOf(anonymous, tokens.id_token)).sid);
  await settled();
});

test('a client that becomes public loses its tokens, and still gets its logouts', async () => {
  const client = await register('opened');
  const person = await someone();
  const { refresh_token, id_token } = await client.signIn(await browserOf(person));
  await admin.patch(client.path, { public: true });
  const refresh = new URLSearchParams({
    grant_type: 'refresh_token',
    client_id: 'opened',
    refresh_token,
  });
  expect((await anonymous.post('/oidc/token', refresh)).body.error).toBe('invalid_grant');

  await admin.patch(person.path, { enabled: false });
  await receiver.waitFor((await claimsOf(anonymous, id_token)).sid);
});

test('applications that hang, redirect or never end their answer hold up no other', async () => {
  Object.assign(receiver.answers, {
    '/hangs': () => undefined,
    '/redirects': (response) => response.writeHead(307, { location: '/elsewhere' }).end(),
    '/endless': (response) => response.writeHead(500).write('x'.repeat(1_000_000)),
  });
  const person = await someone();
  const browser = await browserOf(person);
  const faulty = [];
  for (const name of ['hangs', 'redirects', 'endless'])
    faulty.push(await signIn(person, { browser, client: await register(name) }));
  const healthy = await signIn(person, { browser });
  const errors = async () =>
    (
      await server.database.query(
        'SELECT last_error AS error FROM logouts WHERE last_error IS NOT NULL ORDER BY application_id',
      )
    ).map(({ error }) => error);

  await signOut(browser);
  await receiver.waitFor(healthy.sid);
  expect(await errors()).not.toContain('It gave no answer within 5 seconds.');
  await until('three failures', async () => (await errors()).length === 3, 20_000);
  expect(await errors()).toEqual([
    'It gave no answer within 5 seconds.',
    'It answered 307.',
    'It answered 500.',
  ]);
  const { id } = (await admin.read('/applications')).find(({ name }) => name === 'redirects');
  const { text: page } = await admin.accepting('text/html').get(`/applications/${id}`);
  expect(page).toMatch(/has not taken 1 logout .* It answered 307\./);
  expect(receiver.received.map(({ path }) => path)).not.toContain('/elsewhere');

  for (const path of Object.keys(receiver.answers)) delete receiver.answers[path];
  await clock.advance(60_000, server);
  await Promise.all(faulty.map(({ sid }) => receiver.waitFor(sid)));
});

test('a corrected URI gets at once what the wrong one did not take', async () => {
  receiver.answers['/wrong'] = (response) => response.writeHead(400).end();
  const client = await register('wrong');
  const { browser, sid } = await signIn(await someone(), { client });
  await signOut(browser);
  await until(
    'the failure',
    async () =>
      (await server.database.query('SELECT 1 FROM logouts WHERE last_error IS NOT NULL')).length ===
      1,
  );
  await server.database.query('UPDATE logouts SET next_attempt_at = expires_at');

  await admin.patch(client.path, { backchannelLogoutUri: `${receiver.url}/right` });
  expect((await receiver.waitFor(sid)).path).toBe('/right');
});

test('disabling 1,000 people reaches each once, from two instances', async () => {
  await admin.post(
    '/users/import',
    times(1000, (n) => ({ username: `crowd${n}` })),
  );
  const ids = (
    await server.database.query("SELECT id FROM users WHERE username LIKE 'crowd%'")
  ).map(({ id }) => id);
  // Signing each in would take a minute of hashing.
  const rows = ids.map(
    (id) => `('grant${id}', ${app.path.split('/')[2]}, ${id}, '{}', 1, 1, 9000000000000)`,
  );
  await server.database.query(
    `INSERT INTO oidc_grants (grant_id, application_id, user_id, payload, created_at, refreshed_at, expires_at) VALUES ${rows.join()}`,
  );
  const other = await startServer(settings, { database: server.database });
  const before = receiver.received.length;

  expect((await admin.post('/users/bulk', { action: 'disable', users: ids })).status).toBe(200);
  await until('all logouts', () => receiver.received.length >= before + 1000, 60_000);
  await settled();
  await other.run.stop();
  expect(
    receiver.received
      .slice(before)
      .map(({ sub }) => Number(sub))
      .toSorted(),
  ).toEqual(ids.toSorted());
});

test('a logout survives a kill in the middle of its delivery', async () => {
  const { person, sid } = await signIn(await someone('PROD'));
  const isUnderWay = new Promise((resolve) => (receiver.answers['/app'] = resolve));
  await admin.patch(person.path, { roles: ['USER', 'STAFF'] });
  await isUnderWay;
  await server.run.stop('SIGKILL');

  delete receiver.answers['/app'];
  await clock.advance(60_000);
  await startServer(settings, { database: server.database });
  expect((await receiver.waitFor(sid)).sub).toBe(String(person.id));
});
