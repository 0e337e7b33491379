import { once } from 'node:events';
import { request } from 'node:http';
import { HOUR, inMs, PASSWORD } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { claimsOf, registerClient, returned } from '../support/oidc.js';
import { startServer } from '../support/server.js';

const [BILLING, LEDGER] = ['https://billing.example', 'urn:example:ledger'];

let server, admin, anonymous, clock, billing, ledger, web;
let count = 0;

beforeAll(async () => {
  clock = newClock();
  server = await startServer(clock.settings);
  ({ admin, anonymous } = server);
  await admin.create('/roles', { name: 'CLERK', permissions: ['invoices:read'] });
  const api = (name, fields) => registerClient(server, name, { redirectUris: [], ...fields });
  billing = await api('billing', {
    audience: BILLING,
    roles: ['CLERK'],
    claims: { tier: { value: 2 } },
  });
  ledger = await api('ledger', { audience: LEDGER });
  web = await registerClient(server, 'web', { apis: ['billing'] });
});

async function clerk(roles = ['USER', 'CLERK']) {
  const person = await admin.enrol(`person${++count}`, { roles });
  const form = new URLSearchParams({ username: person.username, password: PASSWORD });
  const { headers } = await anonymous.post('/login', form);
  return { ...person, browser: anonymous.with({ cookie: headers['set-cookie'][0].split(';')[0] }) };
}

async function service(roles = ['USER', 'CLERK']) {
  const { id } = await admin.create('/users', { username: `robot${++count}`, roles });
  const client = await registerClient(server, `robot${count}`, {
    redirectUris: [],
    serviceUser: id,
    apis: ['billing'],
  });
  const ask = (params = { resource: BILLING }) =>
    client.post('/oidc/token', { grant_type: 'client_credentials', ...params });
  return { id, path: `/users/${id}`, client, ask };
}

const check = (token, app = 'billing') => anonymous.bearing(token).status(`/auth/check?app=${app}`);
const verdicts = async (token) => ({
  check: await check(token),
  active: await billing.isActive(token),
});
const headerOf = (token) => JSON.parse(Buffer.from(token.split('.')[0], 'base64url'));

test.each([{ resource: BILLING }, { resource: `${BILLING}/` }, { audience: BILLING }])(
  'a sign-in with %j gives a JWT for that API, and so does its refresh',
  async (target) => {
    const { id, browser } = await clerk();
    const first = await web.signIn(browser, target);
    const { body: second } = await web.refresh(first.refresh_token);
    for (const tokens of [first, second]) {
      const claims = await claimsOf(anonymous, tokens.access_token);
      expect(headerOf(tokens.access_token).typ).toBe('at+jwt');
      expect(claims).toMatchObject({
        aud: BILLING,
        sub: String(id),
        client_id: 'web',
        groups: ['CLERK', 'USER'],
        permissions: expect.arrayContaining(['invoices:read']),
        tier: 2,
        exp: claims.iat + 300,
      });
      expect(tokens).not.toHaveProperty('scope');
      expect(await verdicts(tokens.access_token)).toEqual({ check: 200, active: true });
    }
  },
);

test('a slash after the host may come and go, but no other spelling names the API', async () => {
  const { browser } = await clerk();
  const code = await web.code(browser, { resource: BILLING });
  const { body } = await web.redeem(code, { resource: `${BILLING}/` });
  expect(await check(body.access_token)).toBe(200);
  const padded = await web.authorize(browser, { resource: `${BILLING}/padding/..` });
  expect(returned(padded).error).toBe('invalid_target');
});

test('no client gets a token for an API outside its own, also by a refresh', async () => {
  const { browser } = await clerk();
  const client = await registerClient(server, 'narrowed', { apis: ['billing'] });
  const { refresh_token } = await client.signIn(browser, { resource: BILLING });
  const refresh = async (params) =>
    (await client.post('/oidc/token', { grant_type: 'refresh_token', refresh_token, ...params }))
      .body.error;
  const robot = await service();
  const errors = [
    returned(await client.authorize(browser, { resource: LEDGER })).error,
    returned(await client.authorize(browser, { audience: 'https://unknown.example' })).error,
    await refresh({ resource: LEDGER }),
    await refresh({ audience: LEDGER }),
    (await robot.ask({ audience: LEDGER })).body.error,
    (await robot.ask({})).body.error,
  ];
  await admin.patch(client.path, { apis: [] });
  expect(new Set([...errors, await refresh()])).toEqual(new Set(['invalid_target']));
});

test('someone who may not enter the API gets no token for it', async () => {
  const outsider = await clerk(['USER']);
  expect(returned(await web.authorize(outsider.browser, { resource: BILLING })).error).toBe(
    'access_denied',
  );
  expect((await (await service(['USER'])).ask()).body).toEqual({
    error: 'invalid_grant',
    error_description: 'billing needs the role CLERK.',
  });
  const leaver = await clerk();
  const { refresh_token } = await web.signIn(leaver.browser, { resource: BILLING });
  await admin.patch(leaver.path, { roles: ['USER'] });
  expect((await web.refresh(refresh_token)).body.error).toBe('invalid_grant');
});

test('the token passes nowhere else, and no other token passes as it', async () => {
  const { browser } = await clerk();
  const { access_token: token, id_token } = await web.signIn(browser, { resource: BILLING });
  const elsewhere = [
    '/me',
    '/auth/check',
    '/auth/check?app=ledger',
    '/auth/check?app=web',
    '/oidc/userinfo',
  ];
  for (const path of elsewhere)
    expect([path, await anonymous.bearing(token).status(path)]).toEqual([path, 401]);
  expect([await ledger.isActive(token), await web.isActive(token)]).toEqual([false, true]);
  expect(
    (
      await anonymous
        .as('billing', 'wrong')
        .post('/oidc/introspect', new URLSearchParams({ token }))
    ).status,
  ).toBe(401);

  const [header, payload, signature] = token.split('.');
  const forged = { ...JSON.parse(Buffer.from(payload, 'base64url')), sub: '1' };
  const others = [
    id_token,
    (await web.signIn(browser)).access_token,
    `${header}.${Buffer.from(JSON.stringify(forged)).toString('base64url')}.${signature}`,
  ];
  for (const other of others) expect(await verdicts(other)).toEqual({ check: 401, active: false });
});

test.each([
  ['a lost role', 403, ({ path }) => admin.patch(path, { roles: ['USER'] })],
  ['a disable', 401, ({ path }) => admin.patch(path, { enabled: false })],
  ['signing out everywhere', 401, ({ path }) => admin.post(`${path}/sign-out`)],
  ['a revoked refresh token', 401, (_person, token) => web.post('/oidc/revoke', { token })],
])('after %s the very next check and introspection fail', async (_what, status, happen) => {
  const person = await clerk();
  const { access_token, refresh_token } = await web.signIn(person.browser, { resource: BILLING });
  expect(await check(access_token)).toBe(200);
  await happen(person, refresh_token);
  expect(await verdicts(access_token)).toEqual({ check: status, active: false });
});

test("a service's token is its user's, ends with their grant, and is not stored", async () => {
  const end = inMs(100_000);
  const robot = await service(['USER', { name: 'CLERK', expiresAt: end }]);
  const rows = () =>
    server.database.query(
      'SELECT (SELECT COUNT(*) FROM oidc_tokens) + (SELECT COUNT(*) FROM oidc_grants) AS n',
    );
  const before = await rows();
  const { body } = await robot.ask();
  expect(await rows()).toEqual(before);
  expect(Object.keys(body).toSorted()).toEqual(['access_token', 'expires_in', 'token_type']);
  const claims = await claimsOf(anonymous, body.access_token);
  expect(claims).toMatchObject({
    sub: String(robot.id),
    client_id: robot.client.name,
    groups: ['CLERK', 'USER'],
  });
  expect(claims.exp * 1000).toBeLessThanOrEqual(Date.parse(end));
  expect(await verdicts(body.access_token)).toEqual({ check: 200, active: true });
  expect(
    (await web.post('/oidc/token', { grant_type: 'client_credentials', resource: BILLING })).status,
  ).toBe(400);
});

test.each([
  ['is disabled', ({ path }) => admin.patch(path, { enabled: false })],
  ['is given ADMIN', ({ path }) => admin.post(`${path}/roles`, { role: 'ADMIN' })],
  ['is taken from the client', ({ client }) => admin.patch(client.path, { serviceUser: null })],
])('a service whose user %s loses its token, and gets no other', async (_what, happen) => {
  const robot = await service();
  const { access_token } = (await robot.ask()).body;
  expect(await check(access_token)).toBe(200);
  await happen(robot);
  expect(await verdicts(access_token)).toEqual({ check: 401, active: false });
  expect((await robot.ask()).body).not.toHaveProperty('access_token');
});

test('a secret that is replaced while the request is being sent gets no token', async () => {
  const { client, ask } = await service();
  const headers = {
    authorization: `Basic ${btoa(`${client.name}:${client.secret}`)}`,
    'content-type': 'application/x-www-form-urlencoded',
    expect: '100-continue',
  };
  const sent = request(`${server.url}/oidc/token`, { method: 'POST', headers, agent: false });
  await once(sent, 'continue');
  expect((await ask()).status).toBe(200);
  await admin.post(`${client.path}/secret`);
  sent.end(`grant_type=client_credentials&resource=${BILLING}`);
  const [response] = await once(sent, 'response');
  expect(response.resume().statusCode).toBe(401);
});

test('a new key is published for a minute before it signs, and a token lasts five', async () => {
  const robot = await service();
  const token = async () => (await robot.ask()).body.access_token;
  await clock.advance(HOUR, server);
  const old = await token();
  await server.command(['rotate-keys']);
  expect((await anonymous.read('/oidc/jwks')).keys).toHaveLength(2);
  expect(headerOf(await token()).kid).toBe(headerOf(old).kid);

  await clock.advance(61_000, server);
  const fresh = await token();
  expect(headerOf(fresh).kid).not.toBe(headerOf(old).kid);
  expect([await check(old), await check(fresh)]).toEqual([200, 200]);
  await clock.advance(240_000, server);
  expect([await check(old), await check(fresh)]).toEqual([401, 200]);
});

test('OAuth metadata and WebFinger name the issuer, the latter alike for any account', async () => {
  const { issuer, grant_types_supported: grants } = await anonymous.read(
    '/.well-known/oauth-authorization-server',
  );
  expect(grants).toContain('client_credentials');
  for (const subject of ['acct:admin@localhost', 'acct:nobody@example.com']) {
    const { body, headers } = await anonymous.get(`/.well-known/webfinger?resource=${subject}`);
    expect(headers['content-type']).toMatch(/^application\/jrd\+json/);
    expect(body).toEqual({
      subject,
      links: [{ rel: 'http://openid.net/specs/connect/1.0/issuer', href: issuer }],
    });
  }
  expect(await anonymous.status('/.well-known/webfinger')).toBe(400);
});
