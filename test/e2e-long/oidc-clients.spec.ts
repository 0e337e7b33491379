// What ordinary clients send, beyond the textbook flow.
import { once } from 'node:events';
import { request } from 'node:http';
import { PASSWORD, times } from '../support/client.js';
import { afterPassword } from '../support/factors.js';
import { localPart } from '../support/gate.js';
import {
  claimsOf,
  PKCE,
  registerClient,
  returned,
  throughLogin,
  VERIFIER,
} from '../support/oidc.js';
import { startServer } from '../support/server.js';

let server, admin, anonymous, session;
beforeAll(async () => {
  server = await startServer({ PUBLIC_URL: 'https://id.example' });
  ({ admin, anonymous } = server);
  await admin.enrol('ada', { email: 'ada@example.com' });
  session = await afterPassword(anonymous, 'ada');
});

test.each([
  ['desk', 'DeskSync'],
  ['agent', 'https://agent.example/client.json'],
])('the application %s signs people in with the client id %s', async (name, clientId) => {
  const client = await registerClient(server, name, { clientId, title: `The ${name}` });
  const login = await anonymous.get(localPart(await client.authorize(anonymous)));
  expect(login.text).toContain(`to go on to The ${name}`);
  const { id_token, refresh_token } = await client.signIn(session);
  expect((await claimsOf(anonymous, id_token)).aud).toBe(clientId);
  expect((await client.refresh(refresh_token)).status).toBe(200);
  expect((await client.authorize(session, { client_id: name })).status).toBe(400);
});

test("a name cannot pass for another application's client id", async () => {
  await registerClient(server, 'first', { clientId: 'second' });
  expect((await admin.post('/applications', { name: 'second' })).body.errors).toMatchObject([
    { field: 'clientId' },
  ]);
});

test('a chosen secret replaces the generated one, outlives a PUT, and is shown nowhere', async () => {
  const [clientSecret, next] = ['a'.repeat(32), 'b'.repeat(32)];
  const client = await registerClient(server, 'chosen', { clientSecret });
  await admin.put(client.path, await admin.read(client.path));
  expect(await client.signIn(session)).toHaveProperty('access_token');
  const answer = await admin.patch(client.path, { clientSecret: next });
  expect((await client.signIn(session)).error).toBe('invalid_client');
  const events = await admin.read('/audit?size=3');
  expect(events[0].action).toBe('application.secret-replaced');
  expect(JSON.stringify([answer.body, events])).not.toMatch(/a{32}|b{32}/);
});

describe('a redirect to loopback', () => {
  const redirectUris = [
    'http://127.0.0.1/callback',
    'http://[::1]:8000',
    'http://localhost/callback',
  ];
  let tool, service;
  beforeAll(async () => {
    tool = await registerClient(server, 'tool', { public: true, redirectUris });
    service = await registerClient(server, 'service', { redirectUris });
  });

  test.each(['http://127.0.0.1:49152/callback', 'http://[::1]:49152/'])(
    'may use the free port of %s, if the client is public',
    async (redirect_uri) => {
      const answer = await tool.authorize(session, { redirect_uri, ...PKCE });
      expect(answer.headers.location).toContain(`${redirect_uri}?code=`);
      const params = { redirect_uri, code_verifier: VERIFIER };
      const fromPage = anonymous.with({ origin: new URL(redirect_uri).origin });
      expect((await tool.redeem(returned(answer).code, params, fromPage)).status).toBe(200);
      expect((await service.authorize(session, { redirect_uri })).status).toBe(400);
    },
  );

  test.each([
    'http://127.0.0.1:49152/other',
    'http://127.0.0.1:49152/callback?a',
    'http://127.0.0.1:99999/callback',
    'http://127.0.0.1:80@evil.example/callback',
    'http://127.0.0.1.evil.example/callback',
    'https://127.0.0.1:49152/callback',
    'http://localhost:49152/callback',
  ])('may not use %s', async (redirect_uri) => {
    expect((await tool.authorize(session, { redirect_uri, ...PKCE })).status).toBe(400);
  });
});

describe('a scope', () => {
  let client;
  beforeAll(async () => (client = await registerClient(server, 'scopes')));

  test.each([
    { asked: undefined, given: 'openid profile email' },
    { asked: '', given: 'openid profile email' },
    { asked: 'email', given: 'email' },
    { asked: 'read user:email', given: 'profile email' },
    { asked: 'offline_access', given: 'profile email offline_access' },
    { asked: 'openid,email', given: 'openid email' },
    { asked: 'openid email roles', given: 'openid email' },
  ])('of $asked gives $given, also at a refresh that repeats it', async ({ asked, given }) => {
    const first = await client.signIn(session, { scope: asked, nonce: 'n' });
    const { body: renewed } = await client.post('/oidc/token', {
      grant_type: 'refresh_token',
      refresh_token: first.refresh_token,
      scope: asked,
    });
    for (const { scope, id_token, access_token } of [first, renewed]) {
      expect({
        scopes: scope.split(' ').toSorted(),
        hasIdToken: id_token !== undefined,
        claims: await anonymous.bearing(access_token).read('/oidc/userinfo'),
      }).toMatchObject({
        scopes: given.split(' ').toSorted(),
        hasIdToken: given.includes('openid'),
        claims: { sub: '2', email: 'ada@example.com' },
      });
    }
  });

  test('cannot grow at a refresh', async () => {
    const { refresh_token } = await client.signIn(session, { scope: 'email' });
    const params = { grant_type: 'refresh_token', refresh_token, scope: 'email groups' };
    expect((await client.post('/oidc/token', params)).body.error).toBe('invalid_scope');
  });
});

test('Basic works with and without the percent-encoding that RFC 6749 asks for', async () => {
  const [clientId, clientSecret] = ['https://raw.example/id', `a+b%zz:${'c'.repeat(32)}`];
  const client = await registerClient(server, 'raw', { clientId, clientSecret });
  const { refresh_token } = await client.signIn(session);
  const form = new URLSearchParams({ grant_type: 'refresh_token', refresh_token });
  const statusWith = async (secret) =>
    (await anonymous.as(clientId, secret).post('/oidc/token', form)).status;
  expect({ right: await statusWith(clientSecret), wrong: await statusWith('wrong') }).toEqual({
    right: 200,
    wrong: 401,
  });
});

test('a plain OAuth client may leave out its only redirect URI', async () => {
  const bare = { scope: undefined, redirect_uri: undefined };
  const client = await registerClient(server, 'bare');
  const asked = await client.authorize(anonymous, bare);
  const { code } = returned(await throughLogin(anonymous, asked, 'ada', PASSWORD));
  expect((await client.redeem(code, { redirect_uri: undefined })).status).toBe(200);
  await admin.patch(client.path, { redirectUris: ['https://a.example', 'https://b.example'] });
  expect((await client.authorize(session, bare)).status).toBe(400);
});

describe('a person can always sign out', () => {
  const BYE = 'https://app.example/bye';
  const LOGIN = 'https://id.example/login';
  let client;
  beforeAll(async () => {
    client = await registerClient(server, 'leaving', { postLogoutRedirectUris: [BYE] });
    const roles = times(150, (n) => ({ name: `R${n}`.padEnd(100, 'X'), description: 'Long' }));
    await admin.enrol('busy', { roles });
  });

  /** Presses the button if there is one. */
  async function signOut(browser, path) {
    const first = await browser.get(path);
    const button = /action="([^"]*confirm[^"]*)"/.exec(first.text)?.[1].replaceAll('&amp;', '&');
    const last = button ? await browser.post(button) : first;
    return {
      wasAsked: button !== undefined,
      next: last.headers.location,
      isSignedIn: (await browser.status('/me')) === 200,
    };
  }

  test.each([
    [
      'an unregistered address',
      'id_token_hint=HINT&post_logout_redirect_uri=https://x.example',
      false,
    ],
    ['an address with no client', `post_logout_redirect_uri=${BYE}`, true],
    [
      "another client's id",
      `id_token_hint=HINT&client_id=desk&post_logout_redirect_uri=${BYE}`,
      true,
    ],
    ['a hint that is no token', 'id_token_hint=null', true],
    ['a repeated parameter', 'id_token_hint=HINT&state=a&state=b', false],
  ])('with %s, and stays at Rolebook', async (_name, query, wasAsked) => {
    const browser = await afterPassword(anonymous, 'ada');
    const { id_token } = await client.signIn(browser);
    expect(await signOut(browser, `/oidc/logout?${query.replace('HINT', id_token)}`)).toEqual({
      wasAsked,
      next: LOGIN,
      isSignedIn: false,
    });
  });

  test.each(['GET', 'POST'])('with a hint of over 18 KB, by %s', async (method) => {
    const browser = await afterPassword(anonymous, 'busy');
    const { id_token: id_token_hint } = await client.signIn(browser);
    expect(id_token_hint.length).toBeGreaterThan(18_000);
    const form = new URLSearchParams({ id_token_hint, post_logout_redirect_uri: BYE });
    const path =
      method === 'GET'
        ? `/oidc/logout?${form}`
        : localPart(await anonymous.post('/oidc/logout', form));
    expect(await signOut(browser, path)).toEqual({ wasAsked: false, next: BYE, isSignedIn: false });
  });

  test.each([
    ['no body', undefined],
    ['a state of 70,000 characters', new URLSearchParams({ state: 's'.repeat(70_000) })],
  ])('by a POST with %s', async (_name, body) => {
    const browser = await afterPassword(anonymous, 'ada');
    const path = localPart(await anonymous.post('/oidc/logout', body));
    expect(await signOut(browser, path)).toEqual({
      wasAsked: true,
      next: LOGIN,
      isSignedIn: false,
    });
  });

  test('a posted hint is traded for a short one, which has expired', async () => {
    const { id_token: id_token_hint } = await client.signIn(session);
    const answer = await anonymous.post('/oidc/logout', new URLSearchParams({ id_token_hint }));
    const { exp, ...claims } = await claimsOf(anonymous, returned(answer).id_token_hint);
    expect(Object.keys(claims).toSorted()).toEqual(['aud', 'iat', 'iss', 'sub']);
    expect(exp).toBeLessThan(10);
  });
});

test("a client that hangs up leaves no stack trace among the log's JSON lines", async () => {
  const headers = { 'content-type': 'application/x-www-form-urlencoded', expect: '100-continue' };
  const sent = request(`${server.url}/oidc/token`, { method: 'POST', headers, agent: false });
  await once(sent, 'continue');
  // By the end of this, the library is waiting for the body.
  await anonymous.read('/oidc/jwks');
  sent.socket.resetAndDestroy();
  await once(sent, 'error');
  await anonymous.post('/oidc/token', new URLSearchParams());
  expect(
    (await server.log())
      .split('\n')
      .filter((line) => /ECONNRESET/.test(line) && !line.startsWith('{')),
  ).toEqual([]);
});
