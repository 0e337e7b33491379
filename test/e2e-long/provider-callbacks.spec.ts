import { gzipSync } from 'node:zlib';
import { names, times } from '../support/client.js';
import { startListener } from '../support/listener.js';
import { until } from '../support/processes.js';
import { startOidcProvider } from '../support/providers/oidc-provider.js';
import { newKey, nowInSeconds, startOpenId } from '../support/providers/openid.js';
import { failureAt, refused } from '../support/providers/outcome.js';
import { arriveAt, callbackFrom, signInAt, Visitor } from '../support/providers/sign-in.js';
import { CLIENT, sendJson } from '../support/providers/site.js';
import { startServer } from '../support/server.js';

const DISCOVERY = '/.well-known/openid-configuration';
const INVALID = 'The answer from Acme was not valid.';
const UNREACHABLE = 'Acme cannot be reached, or is too slow.';
const NOT_FRESH = 'Acme did not ask you to sign in again.';
const ANN = { sub: 'ann', email: 'ann@acme.example', email_verified: true };
const HUGE = JSON.stringify({ padding: 'x'.repeat(2 ** 20) });
const OTHER_KEY = newKey();

let server, acme, slow, plain, down, downUrl, discovery;
let count = 0;

async function register(standIn, fields = {}) {
  const { name } = await server.admin.create('/providers', {
    name: `provider-${++count}`,
    title: 'Acme',
    domains: ['acme.example'],
    createUsers: true,
    ...standIn.fields,
    ...fields,
  });
  return name;
}
const failure = (name, options) => failureAt(server, name, () => signInAt(server, name, options));
const usernameAt = async (name, options) => (await signInAt(server, name, options)).user?.username;
const person = (sub, claims) => ({ ...ANN, sub, email: `${sub}@acme.example`, ...claims });
const requestsTo = ({ requests }, path) => requests.filter(({ pathname }) => pathname === path);

let main, slowSignIns;
beforeAll(async () => {
  [acme, slow, plain] = await Promise.all([startOpenId(), startOpenId(), startOidcProvider()]);
  discovery = acme.discovery;
  down = await startListener();
  downUrl = `http://127.0.0.1:${down.port}`;
  server = await startServer({
    OUTBOUND_ALLOWED: [acme.url, slow.url, plain.url, downUrl].join(' '),
  });
  await server.admin.create('/roles', { name: 'OPS' });
  main = await register(acme, { groupRoles: [{ group: 'ops', role: 'OPS' }] });

  // These wait for their deadline while the other tests run, and the last test looks at them.
  const name = await register(slow);
  slow.signInAs(person('sam'));
  slow.answers['/token'] = (response) => {
    const drip = setInterval(() => response.write(' '), 200);
    response.on('close', () => clearInterval(drip));
  };
  const visitor = new Visitor();
  const callback = await callbackFrom(server, name, { visitor });
  const client = visitor.at(server.url).accepting('text/html');
  slowSignIns = Promise.all(times(40, () => client.get(callback)));
  await until('the slow provider to be asked', () => requestsTo(slow, '/token').length >= 32);
});

beforeEach(() => {
  Object.assign(acme, { answers: {}, requests: [], discovery: { ...discovery } });
  acme.signInAs(ANN);
});

test('a password and another provider work while one provider is slow', async () => {
  const [status, username] = await Promise.all([server.admin.status('/me'), usernameAt(main)]);
  expect([status, username]).toEqual([200, ANN.email]);
});

describe('a callback', () => {
  test.each([
    ['nonce', { nonce: 'another' }, {}, '"nonce"'],
    ['lack of a nonce', { nonce: undefined }, {}, '"nonce"'],
    ['issuer', { iss: 'https://other.example' }, {}, 'https://other.example, not http://127.0.0.1'],
    ['audience', { aud: 'another-client' }, {}, `another-client, not ${CLIENT.clientId}`],
    ['expiry', { exp: nowInSeconds() - 120 }, {}, '"exp"'],
    ['signature', {}, { key: OTHER_KEY }, 'signature verification failed'],
    ['key', {}, { header: { kid: 'unknown' } }, 'no applicable keys'],
    ['algorithm, none', {}, { header: { alg: 'none' } }, '"alg"'],
    ['algorithm, HS256', {}, { header: { alg: 'HS256' } }, '"alg"'],
    ['empty subject', { sub: '' }, {}, '1 to 255 characters'],
    ['long subject', { sub: 'x'.repeat(256) }, {}, '1 to 255 characters'],
    ['subject in userinfo', {}, { userinfo: { sub: 'bob' } }, '"sub"'],
    ['iss parameter', {}, { callback: { iss: 'https://other.example' } }, 'other.example, not'],
    ['lack of an iss parameter', {}, { callback: { iss: undefined } }, '"iss" (issuer) missing'],
    ['code', {}, { callback: { code: 'guessed' } }, 'invalid_grant'],
  ])('fails for its %s', async (_what, claims, faults, cause) => {
    acme.signInAs({ ...ANN, ...claims }, faults);
    expect(await failure(main)).toEqual(refused(INVALID, cause));
  });

  test('fails with an unsigned token, even if the provider lists "none"', async () => {
    acme.discovery.id_token_signing_alg_values_supported = ['none'];
    acme.signInAs(ANN, { header: { alg: 'none' } });
    expect(await failure(await register(acme))).toEqual(refused(INVALID, 'unsupported JWS'));
  });

  test.each(['guessed', undefined])(
    'fails with the state %s, and its code is not used',
    async (state) => {
      acme.signInAs(ANN, { callback: { state } });
      const { status, user } = await signInAt(server, main);
      expect([status, user, requestsTo(acme, '/token')]).toEqual([403, undefined, []]);
    },
  );

  test('works only in the browser that began it', async () => {
    const [first, second] = [new Visitor(), new Visitor()];
    const callback = await callbackFrom(server, main, { visitor: first });
    await callbackFrom(server, main, { visitor: second });
    const { status, user } = await arriveAt(server, callback, second);
    expect([status, user]).toEqual([403, undefined]);
    expect((await arriveAt(server, callback, first)).user.username).toBe(ANN.email);
  });

  test('fails with the code of another browser’s sign-in', async () => {
    const stolen = new URL(await callbackFrom(server, main, { visitor: new Visitor() }));
    acme.signInAs(ANN, { callback: { code: stolen.searchParams.get('code') } });
    expect(await failure(main)).toEqual(refused(INVALID, 'invalid_grant'));
  });

  test('works once, even with its cookie and a provider that takes a code twice', async () => {
    acme.signInAs(ANN, { keepsCode: true });
    const [visitor, copy] = [new Visitor(), new Visitor()];
    const callback = await callbackFrom(server, main, { visitor });
    copy.jars = structuredClone(visitor.jars);
    expect((await arriveAt(server, callback, visitor)).user.username).toBe(ANN.email);
    const { status, user } = await arriveAt(server, callback, copy);
    expect([status, user]).toEqual([403, undefined]);
  });

  test.each([
    ['access_denied', 'The sign-in at Acme was cancelled or refused.'],
    ['temporarily_unavailable', UNREACHABLE],
  ])(
    'with the error %s says so, and its text stays on one line of the log',
    async (error, alert) => {
      acme.signInAs(ANN, { callback: { code: undefined, error, error_description: 'One\ntwo' } });
      expect(await failure(main)).toEqual(refused(alert, `${error} (One two)`));
    },
  );
});

describe('a fresh sign-in', () => {
  test('is demanded of the provider only when it is wanted', async () => {
    const usernames = [await usernameAt(main), await usernameAt(main, { prompt: 'login' })];
    const demands = requestsTo(acme, '/authorize').map(({ searchParams }) => [
      searchParams.get('prompt'),
      searchParams.get('max_age'),
    ]);
    expect(usernames).toEqual([ANN.email, ANN.email]);
    expect(demands).toEqual([
      [null, null],
      ['login', '0'],
    ]);
  });

  test.each([
    [nowInSeconds() - 120, 'seconds before the demand'],
    [undefined, 'no claim "auth_time"'],
  ])('fails if the provider did not ask again (%#)', async (time, cause) => {
    acme.signInAs({ ...ANN, auth_time: time });
    expect(await failure(main, { prompt: 'login' })).toEqual(refused(NOT_FRESH, cause));
  });

  test.each([-20, 600])('passes with a clock that is off by %d seconds', async (seconds) => {
    acme.signInAs({ ...ANN, auth_time: nowInSeconds() + seconds });
    expect(await usernameAt(main, { prompt: 'login' })).toBe(ANN.email);
  });
});

describe('the claims', () => {
  const rolesOf = async (name) => names((await signInAt(server, name)).user.roles);

  test('of a plain oidc-provider come from its userinfo', async () => {
    const name = await register(plain, { groupRoles: [{ group: 'ops', role: 'OPS' }] });
    plain.signInAs(person('pia', { given_name: 'Pia', groups: ['ops'] }));
    const { user } = await signInAt(server, name, { prompt: 'login' });
    expect(user).toMatchObject({ email: 'pia@acme.example', firstName: 'Pia' });
    expect(names(user.roles)).toContain('OPS');
  });

  test.each([
    [{ email_verified: 'true' }, {}, 'cy1@acme.example'],
    [{ email_verified: 'false' }, {}, undefined],
    [{ email_verified: undefined }, { email_verified: true }, undefined],
    [{ email: undefined }, { email: 'boss@acme.example' }, undefined],
    [
      { email_verified: undefined },
      { email: 'cy@acme.example', email_verified: true },
      'cy@acme.example',
    ],
  ])('%j with the userinfo %j prove the email %s', async (claims, userinfo, email) => {
    const sub = email?.split('@')[0] ?? 'unproved';
    acme.signInAs(person(sub, claims), { userinfo });
    const { status, user } = await signInAt(server, main);
    expect([status, user?.email]).toEqual([email ? 200 : 403, email]);
  });

  test('may have one group as a string, and groups of a wrong type change nothing', async () => {
    const held = [];
    for (const groups of ['ops', 7, [{ name: 'dev' }], null, []]) {
      acme.signInAs(person('gil', { groups }));
      held.push((await rolesOf(main)).includes('OPS'));
    }
    expect(held).toEqual([true, true, true, true, false]);
  });

  test('include groups only if roles follow them and the provider has that scope', async () => {
    await signInAt(server, main);
    await signInAt(server, await register(acme));
    acme.discovery.scopes_supported = ['openid'];
    await signInAt(server, await register(acme, { groupRoles: [{ group: 'ops', role: 'OPS' }] }));
    expect(requestsTo(acme, '/authorize').map((url) => url.searchParams.get('scope'))).toEqual([
      'openid email profile groups',
      'openid email profile',
      'openid email profile',
    ]);
  });
});

describe('a provider', () => {
  const redirect = (response) => response.writeHead(307, { location: `${acme.url}/moved` }).end();
  const chunked = (response) => response.write(HUGE);
  const zipped = (response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(HUGE));

  test.each([
    [DISCOVERY, 'a redirect', redirect, INVALID, 'redirect'],
    ['/token', 'a redirect', redirect, INVALID, 'redirect'],
    [DISCOVERY, 'too much', (response) => response.end(HUGE), INVALID, 'larger than 1 MiB'],
    ['/keys', 'too much in chunks', chunked, INVALID, '/keys is larger than 1 MiB'],
    ['/userinfo', 'too much in gzip', zipped, INVALID, '/userinfo is larger than 1 MiB'],
    [DISCOVERY, 'a page', (response) => response.end('<html>'), INVALID, 'the expected JSON'],
    [DISCOVERY, 'a 404', (response) => sendJson(response, {}, 404), INVALID, 'answered 404'],
    ['/token', 'a 503', (response) => sendJson(response, {}, 503), UNREACHABLE, 'answered 503'],
    ['/token', 'nothing', (response) => response.destroy(), UNREACHABLE, '/token failed'],
  ])('that answers %s with %s gives a clear page', async (path, _what, answer, alert, cause) => {
    acme.answers[path] = answer;
    expect(await failure(await register(acme))).toEqual(refused(alert, cause));
    expect(requestsTo(acme, '/moved')).toEqual([]);
  });

  test('whose document names another issuer is refused', async () => {
    acme.discovery.issuer = `${acme.url}/other`;
    const cause = `names the issuer ${acme.url}/other, not ${acme.url}.`;
    expect(await failure(await register(acme))).toEqual(refused(INVALID, cause));
  });

  test.each(['authorization_endpoint', 'token_endpoint', 'jwks_uri', 'userinfo_endpoint'])(
    'whose %s is HTTP off loopback is refused',
    async (field) => {
      // This is still the stand-in, in a spelling that Rolebook does not count as loopback.
      acme.discovery[field] = acme.discovery[field].replace('127.0.0.1', '[::ffff:7f00:1]');
      const cause = `${acme.discovery[field]} does not use HTTPS.`;
      expect(await failure(await register(acme))).toEqual(refused(INVALID, cause));
    },
  );

  test('that does not take the secret is named in the log, without the secret', async () => {
    const clientSecret = 'an old secret';
    const name = await register(acme, { clientSecret });
    expect(await failure(name)).toEqual(
      refused(INVALID, 'Check the client ID and the client secret.'),
    );
    acme.answers['/token'] = (response) =>
      sendJson(
        response,
        { error: 'invalid_client', error_description: `Not ${clientSecret}` },
        401,
      );
    expect(await failure(name)).toEqual(refused(INVALID, 'invalid_client (Not …)'));
  });

  test.each(['basic', 'post'])('may take the secret only by %s', async (method) => {
    acme.discovery.token_endpoint_auth_methods_supported = [`client_secret_${method}`];
    acme.signInAs(person(method));
    const name = await register(acme, { issuer: `${acme.url}/` });
    expect(await usernameAt(name)).toBe(`${method}@acme.example`);
  });

  test('is asked for its document and its keys once, and for the keys again when they change', async () => {
    const name = await register(acme);
    const counts = () => [DISCOVERY, '/keys'].map((path) => requestsTo(acme, path).length);
    acme.signInAs(person('kim'));
    await Promise.all(times(5, () => callbackFrom(server, name, { visitor: new Visitor() })));
    const usernames = [await usernameAt(name), await usernameAt(name)];
    expect(counts()).toEqual([1, 1]);
    acme.key = OTHER_KEY;
    usernames.push(await usernameAt(name), await usernameAt(name));
    expect([usernames, counts()]).toEqual([times(4, () => 'kim@acme.example'), [1, 2]]);
  });

  test('that was down is soon asked again', async () => {
    const name = await register(acme);
    acme.signInAs(person('una'));
    acme.answers[DISCOVERY] = (response) => sendJson(response, {}, 503);
    expect(await failure(name)).toEqual(refused(UNREACHABLE, 'answered 503'));
    acme.answers = {};
    expect(await until('a sign-in', () => usernameAt(name), 15_000)).toBe('una@acme.example');
  });

  test('that is down gives a clear page, and a start connects to none', async () => {
    const name = await register(acme, { issuer: downUrl });
    expect(await failure(name)).toEqual(refused(UNREACHABLE, `${downUrl}${DISCOVERY} failed`));
    // This server may connect to no provider, and an attempt would fail the spec.
    const second = await startServer({}, { database: server.database });
    const page = await second.anonymous.accepting('text/html').get('/login');
    expect([page.text, await second.admin.status('/me')]).toEqual([
      expect.stringContaining(`/login/providers/${name}`),
      200,
    ]);
  });

  test('that is slow gets 32 requests at once, and each visitor a clear page', async () => {
    const pages = await slowSignIns;
    expect(pages.filter(({ text }) => text.includes(UNREACHABLE))).toHaveLength(40);
    expect(requestsTo(slow, '/token')).toHaveLength(32);
    expect(await server.log()).toContain('/token did not answer within 8 seconds');
  });
});

test('no token of a provider is in the database, the log or a cookie', async () => {
  const { cookies, user } = await signInAt(server, main);
  const { path, query } = server.database;
  const tables = await query(
    path ? "SELECT name FROM sqlite_master WHERE type = 'table'" : 'SHOW TABLES',
  );
  const rows = [];
  for (const table of tables) rows.push(await query(`SELECT * FROM ${Object.values(table)[0]}`));
  const kept = JSON.stringify([rows, server.run.stdout, await server.log(), cookies]);
  expect([user.username, kept]).toEqual([ANN.email, expect.stringContaining(ANN.email)]);
  expect(acme.tokens.filter((token) => kept.includes(token))).toEqual([]);
});
