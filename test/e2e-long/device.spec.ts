import { PASSWORD, tally, times } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { claimsOf, registerClient } from '../support/oidc.js';
import { startServer } from '../support/server.js';

const API = 'https://billing.example';
const GRANT = 'urn:ietf:params:oauth:grant-type:device_code';

let server, other, admin, anonymous, clock, tool;
let count = 0;

beforeAll(async () => {
  clock = newClock();
  const settings = { ...clock.settings, PUBLIC_URL: 'http://id.example' };
  server = await startServer(settings);
  other = await startServer(settings, { database: server.database });
  ({ admin, anonymous } = server);
  await admin.create('/roles', { name: 'CLERK' });
  await admin.create('/applications', {
    name: 'billing',
    title: 'Billing',
    audience: API,
    roles: ['CLERK'],
  });
  tool = await registerClient(server, 'tool', {
    title: 'Deploy <tool>',
    redirectUris: [],
    public: true,
    deviceFlow: true,
    apis: ['billing'],
  });
});

async function someone(roles = ['USER', 'CLERK']) {
  const person = await admin.enrol(`person${++count}`, { roles });
  const { headers } = await anonymous.post(
    '/login',
    new URLSearchParams({ username: person.username, password: PASSWORD }),
  );
  const cookie = headers['set-cookie'][0].split(';')[0];
  const send = (path, user_code, through = anonymous) =>
    through
      .with({ cookie, accept: 'text/html' })
      .post(`/device${path}`, new URLSearchParams({ user_code }));
  return { ...person, cookie, send };
}

const begin = async (params) => (await tool.post('/oidc/device', params)).body;
const poll = ({ device_code }, through) =>
  tool.post('/oidc/token', { grant_type: GRANT, device_code }, through);
const errorOf = async (code, through) => (await poll(code, through)).body.error;

test('a device gets tokens only after a confirmation on a page that names the application', async () => {
  const person = await someone();
  const code = await begin({ scope: 'openid offline_access groups unknown', audience: API });
  expect(code).toMatchObject({
    verification_uri: 'http://id.example/device',
    expires_in: 600,
    interval: 5,
  });
  const link = code.verification_uri_complete.replace('http://id.example', '');
  const visit = anonymous.accepting('text/html');
  expect((await visit.get(link)).headers.location).toContain(
    `/login?next=${encodeURIComponent(link)}`,
  );
  expect((await visit.with({ cookie: person.cookie }).get(link)).text).toContain(
    `value="${code.user_code}"`,
  );

  const { text: page } = await person.send('', code.user_code.toLowerCase().replace('-', ' '));
  for (const words of [
    'Allow Deploy &lt;tool> to act as you?',
    'If someone sent you this code',
    'Billing',
    'Stays signed in until',
    `<code>${code.user_code}</code>`,
  ])
    expect(page).toContain(words);
  expect(await errorOf(code)).toBe('authorization_pending');

  expect((await person.send('/allow', code.user_code)).status).toBe(303);
  const { body: tokens } = await poll(code);
  expect(await claimsOf(anonymous, tokens.id_token)).toMatchObject({
    sub: String(person.id),
    amr: ['pwd'],
    groups: ['CLERK', 'USER'],
  });
  const { body: refreshed } = await tool.refresh(tokens.refresh_token);
  for (const { access_token } of [tokens, refreshed])
    expect(await anonymous.bearing(access_token).status('/auth/check?app=billing')).toBe(200);
  const [{ createdAt, expiresAt }] = await admin.read(`${person.path}/application-sessions`);
  expect(Math.round((Date.parse(expiresAt) - Date.parse(createdAt)) / 86_400_000)).toBe(30);
});

test('one code gives one sign-in, across two instances', async () => {
  const people = [await someone(), await someone()];
  const code = await begin();
  const instances = [anonymous, other.anonymous];
  const allowed = await Promise.all(
    people.map((person, n) => person.send('/allow', code.user_code, instances[n])),
  );
  expect(tally(allowed)).toEqual({ 303: 1, 422: 1 });

  const polls = await Promise.all(times(10, (n) => poll(code, instances[n % 2])));
  expect(tally(polls)).toEqual({ 200: 1, 400: 9 });
  const { access_token } = polls.find(({ status }) => status === 200).body;
  const { sub } = await anonymous.bearing(access_token).read('/oidc/userinfo');
  expect(sub).toBe(String(people[allowed.findIndex(({ status }) => status === 303)].id));
});

test('no other way confirms a code, and a denial reaches the device', async () => {
  const [person, outsider] = [await someone(), await someone(['USER'])];
  const code = await begin({ resource: API });
  const form = new URLSearchParams({ user_code: code.user_code });
  const attempts = [
    await person.client.post('/device/allow', form),
    await person.send('/allow', code.user_code, anonymous.with({ 'sec-fetch-site': 'cross-site' })),
    await outsider.send('/allow', code.user_code),
  ];
  expect(tally(attempts)).toEqual({ 403: 3 });

  await person.send('/deny', code.user_code);
  expect(await errorOf(code)).toBe('access_denied');

  const hopeless = await begin({ resource: API });
  expect((await outsider.send('', hopeless.user_code)).status).toBe(403);
  expect(await errorOf(hopeless)).toBe('access_denied');
});

test('a client needs the flow turned on, and the API among its own', async () => {
  const plain = await registerClient(server, 'plain');
  expect((await plain.post('/oidc/device', {})).status).toBe(400);
  expect((await begin({ resource: 'https://other.example' })).error).toBe('invalid_target');
});

test('guesses at codes are limited, also when they come at once', async () => {
  const guesser = await someone();
  const code = await begin();
  const guesses = await Promise.all(
    times(15, (n) => guesser.send(['', '/allow', '/deny'][n % 3], 'BBBB-BBBB')),
  );
  expect(tally(guesses)).toEqual({ 422: 10, 429: 5 });
  const { status, text } = await guesser.send('', code.user_code, other.anonymous);
  expect([status, text]).toEqual([429, expect.stringContaining('Too many wrong codes.')]);
  expect((await (await someone()).send('', code.user_code)).status).toBe(200);
});

test('one address can leave 50 codes waiting', async () => {
  const from = (address) => tool.post('/oidc/device', {}, anonymous.from(address));
  expect(tally(await Promise.all(times(55, () => from('192.0.2.1'))))).toEqual({ 200: 50, 400: 5 });
  expect((await from('192.0.2.2')).status).toBe(200);
});

test('a device that polls too fast is slowed down, and its code expires', async () => {
  const person = await someone();
  const code = await begin();
  expect([await errorOf(code), await errorOf(code, other.anonymous)]).toEqual([
    'authorization_pending',
    'slow_down',
  ]);
  await clock.advance(5000, server);
  expect(await errorOf(code)).toBe('authorization_pending');
  await clock.advance(600_000, server);
  expect(await errorOf(code)).toBe('expired_token');
  expect((await person.send('/allow', code.user_code)).status).toBe(422);
});
