import { newClock } from '../support/clock.js';
import { HOUR, PASSWORD, times, walk } from '../support/client.js';
import { addTotp, afterCode, afterPassword } from '../support/factors.js';
import { beginEntry } from '../support/gate.js';
import { codeOf, connect, startLdapServer, userDn } from '../support/ldap.js';
import { registerClient } from '../support/oidc.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

const MARKUP = '<script>alert("agent")</script>';
const clock = newClock();
const settings = { PUBLIC_URL: 'https://id.example', ...clock.settings };

let server, admin, anonymous, database;
beforeAll(async () => {
  server = await startLdapServer(settings);
  ({ admin, anonymous, database } = server);
  // Repeats fold within a clock hour, so none may end during the tests.
  await clock.advance(HOUR - (clock.now() % HOUR), server);
});

const summaryOf = async (query) =>
  (await admin.read(`/sign-ins?${query}`)).map(({ outcome, reason, count }) =>
    [outcome, reason, count].filter(Boolean).join(' '),
  );
const pageOf = async (client, path) => (await client.accepting('text/html').get(path)).text;

test('a sign-in on the pages is logged, and its user agent stays text', async () => {
  const { id } = await admin.enrol('ada');
  const browser = anonymous.from('192.0.2.7').with({ 'user-agent': MARKUP });
  const session = await afterPassword(browser, 'ada');
  const [entry] = await session.read('/sign-ins');
  expect(entry).toEqual({
    id: expect.any(Number),
    at: expect.any(String),
    user: { id, username: 'ada' },
    application: null,
    outcome: 'succeeded',
    reason: null,
    methods: ['pwd'],
    address: '192.0.2.7',
    userAgent: MARKUP,
    count: 1,
    links: expect.anything(),
  });
  for (const path of ['/sign-ins', `/sign-ins/${entry.id}`, `/users/${id}`]) {
    const page = await pageOf(session, path);
    expect(page).toMatch(/Succeeded[^]*&lt;script/);
    expect(page).not.toContain(MARKUP);
  }
  const japanese = await pageOf(session.with({ 'accept-language': 'ja' }), '/sign-ins');
  expect(japanese).toContain('ログイン履歴');
});

test('wrong passwords fold across protocols and instances, and right ones are not logged', async () => {
  await admin.enrol('bob');
  await anonymous.as('bob').read('/me');
  await server.bound('bob');
  await anonymous.as('bob', 'wrong').get('/auth/check');
  await anonymous.post('/login', { username: 'bob', password: 'wrong' });
  await codeOf(connect(server.ldapUrl).bind(userDn('bob'), 'wrong'));
  const second = await startServer(settings, { database });
  await second.anonymous.as('BOB', 'wrong').get('/me');
  await second.run.stop();
  expect(await summaryOf('user=bob')).toEqual(['failed wrong-credentials 4']);
});

test("a blocked guess and a disabled user's are saved without anyone reading", async () => {
  await admin.enrol('cy', { enabled: false });
  for (let n = 0; n < 11; n++) await anonymous.as('cy').get('/me');
  const stored = () => database.query("SELECT id FROM sign_ins WHERE username = 'cy'");
  await until('the timer to save', async () => (await stored()).length === 2);
  expect(await summaryOf('user=cy')).toEqual([
    'failed too-many-sign-ins 1',
    'failed wrong-credentials 10',
  ]);
});

test('a name that matches no user is never stored', async () => {
  await anonymous.from('192.0.2.9').post('/login', { username: 'hunter2', password: PASSWORD });
  const [entry] = await admin.read('/sign-ins');
  expect(entry).toMatchObject({ user: null, address: '192.0.2.9', reason: 'wrong-credentials' });
  expect(JSON.stringify(await database.query('SELECT * FROM sign_ins'))).not.toMatch(/hunter2/i);
});

test('people see only their own entries, and the filters narrow them', async () => {
  const [{ id, at }] = await admin.read('/sign-ins?user=bob');
  // Without PUBLIC_URL, the links to further pages can be followed.
  const plain = await startServer(clock.settings, { database });
  const [ada, auditor] = [plain.anonymous.as('ada'), plain.admin];
  const namesIn = async (client, query) =>
    (await walk(client, `/sign-ins?size=1&${query}`)).map(({ user }) => user?.username);
  expect({
    own: await namesIn(ada, ''),
    asked: await namesIn(ada, 'user=bob'),
    another: (await ada.get(`/sign-ins/${id}`)).status,
    anonymous: (await anonymous.get('/sign-ins')).status,
    succeeded: await namesIn(auditor, 'outcome=succeeded'),
    until: await namesIn(auditor, `until=${at}`),
    between: await namesIn(auditor, `since=${at}&until=${at}`),
    badOutcome: (await admin.get('/sign-ins?outcome=fine')).status,
  }).toEqual({
    own: ['ada'],
    asked: [],
    another: 404,
    anonymous: 401,
    succeeded: ['ada'],
    until: ['bob', 'ada'],
    between: ['bob'],
    badOutcome: 400,
  });
});

test('a wrong code is logged, and the password before it is no sign-in', async () => {
  const plain = await startServer({}, { database });
  const { id } = await admin.enrol('di');
  await addTotp(plain.anonymous.as('di'), `/users/${id}`);
  await plain.run.stop();
  await afterCode(anonymous, 'di', 'no code');
  expect(await summaryOf('user=di')).toEqual(['failed wrong-code 1']);
});

test("a client's wrong secret or redirect URI is logged", async () => {
  const wiki = await registerClient(server, 'wiki');
  const spa = await registerClient(server, 'spa', { public: true });
  const session = await afterPassword(anonymous, 'ada');
  const form = (fields) => new URLSearchParams({ grant_type: 'authorization_code', ...fields });
  await anonymous
    .from('192.0.2.3')
    .as('wiki', 'wrong')
    .post('/oidc/token', form({ code: 'x' }));
  expect((await admin.read('/sign-ins?application=wiki'))[0]).toMatchObject({
    user: null,
    application: { name: 'wiki' },
    address: '192.0.2.3',
  });
  await anonymous.post('/oidc/token', form({ client_id: 'wiki', code: 'x' }));
  await wiki.authorize(anonymous, { redirect_uri: 'https://app.example/other' });
  await wiki.redeem(await wiki.code(session), { redirect_uri: 'http://app.example/callback' });
  await anonymous.as(spa.name, 'a secret').post('/oidc/token', form({ code: 'x' }));
  expect(await summaryOf('application=wiki&outcome=failed')).toEqual([
    'failed changed-redirect-uri 1',
    'failed unregistered-redirect-uri 1',
    'failed missing-client-secret 1',
    'failed wrong-client-secret 1',
  ]);
  expect(await summaryOf('application=spa')).toEqual(['failed unexpected-client-secret 1']);
});

test("an application's card explains its failing setup, until someone enters", async () => {
  const notes = await registerClient(server, 'notes');
  const advice = async () =>
    /id="setup-advice">(.*?)<\/p>/.exec(await pageOf(admin, notes.path))?.[1];
  await anonymous
    .as('notes', 'wrong')
    .post('/oidc/introspect', new URLSearchParams({ token: 'x' }));
  expect(await advice()).toContain('The client secret that was sent is wrong.');
  await notes.authorize(anonymous, { redirect_uri: 'http://app.example/<b>' });
  expect(await advice()).toContain(
    'The redirect URI <code>http://app.example/&lt;b></code> was sent',
  );
  await notes.signIn(await afterPassword(anonymous, 'ada'));
  expect(await advice()).toBeUndefined();
});

test('entries and refusals are logged, at the gate and by OpenID Connect', async () => {
  await admin.create('/roles', { name: 'OPS', approvers: 'ADMIN', maxHours: 4 });
  const fields = { roles: ['OPS'], url: 'https://ops.example' };
  const ops = await registerClient(server, 'ops', fields);
  await admin.create('/applications', { ...fields, name: 'gated', url: 'https://gated.example' });
  await admin.enrol('eve', { roles: ['OPS'] });
  for (const name of ['ada', 'eve']) {
    const session = await afterPassword(anonymous, name);
    await beginEntry(anonymous, session, 'gated');
    await ops.authorize(session);
    await ops.authorize(session, { prompt: 'none' });
  }
  expect({
    gate: await summaryOf('application=gated'),
    oidc: await summaryOf('application=ops'),
    entered: await admin.read('/sign-ins?application=ops&user=eve'),
  }).toMatchObject({
    gate: ['succeeded 1', 'refused application-needs-role 1'],
    oidc: ['succeeded 2', 'refused application-needs-role 2'],
    entered: [{ outcome: 'succeeded', methods: ['pwd'], address: '127.0.0.1' }],
  });
});

test('a flood on two instances fills the log only to its cap, and pushes out no success', async () => {
  const successes = await admin.read('/sign-ins?outcome=succeeded');
  const old = times(9990, (n) => `(${n + 1}, ${Date.now() - n}, 'failed', '', 1)`);
  await database.query(`INSERT INTO sign_ins (id, at, outcome, methods, attempts) VALUES ${old}`);
  const second = await startServer(settings, { database });
  await Promise.all(
    times(200, (n) =>
      (n % 2 ? server : second).anonymous
        .with({ 'user-agent': `flood ${n}` })
        .as('wiki', 'wrong')
        .post('/oidc/introspect', new URLSearchParams({ token: 'x' })),
    ),
  );
  await second.run.stop();
  await anonymous.as('ada', 'wrong').get('/me');
  expect(await admin.read('/sign-ins?outcome=succeeded')).toEqual(successes);
  const [{ failed, flood }] = await database.query(
    "SELECT COUNT(*) AS failed, SUM(user_agent LIKE 'flood%') AS flood FROM sign_ins WHERE outcome = 'failed'",
  );
  expect({ failed, flood: Number(flood) }).toEqual({ failed: 10_000, flood: 200 });
});

test('entries are hidden after 90 days, and then deleted', async () => {
  await clock.advance(89 * 24 * HOUR, server);
  expect(await summaryOf('user=bob')).toHaveLength(1);
  await clock.advance(2 * 24 * HOUR, server);
  expect(await summaryOf('')).toEqual([]);
  await startServer(settings, { database });
  await until(
    'the sweep',
    async () => (await database.query('SELECT id FROM sign_ins LIMIT 1')).length === 0,
  );
});
