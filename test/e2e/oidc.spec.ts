import { createHash } from 'node:crypto';
import { inMs, PASSWORD, tally, times } from '../support/client.js';
import { addTotp, afterCode, afterPassword, totp } from '../support/factors.js';
import { enterGate, localPart } from '../support/gate.js';
import {
  claimsOf,
  PKCE,
  REDIRECT_URI,
  registerClient,
  returned,
  throughLogin,
  VERIFIER,
} from '../support/oidc.js';
import { patchOf, scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

const BYE = 'https://app.example/bye';

let server, admin, anonymous, database, issuer, second, wiki, other;
let count = 0;
beforeAll(async () => {
  server = await startServer({ PUBLIC_URL: (issuer = 'https://id.example') });
  ({ admin, anonymous, database } = server);
  second = (await startServer({ PUBLIC_URL: issuer }, { database })).anonymous;
  await admin.create('/roles', { name: 'WRITER', permissions: ['wiki:write'] });
  wiki = await registerClient(server, 'wiki', {
    title: 'The wiki',
    roles: ['WRITER'],
    postLogoutRedirectUris: [BYE],
  });
  other = await registerClient(server, 'other', { url: 'https://other.example' });
});

async function signedIn(fields = {}) {
  const user = await admin.enrol(`user${++count}`, { roles: ['WRITER'], ...fields });
  return { ...user, session: await afterPassword(anonymous, user.username) };
}
const userinfo = (token, instance = anonymous) => instance.bearing(token).get('/oidc/userinfo');
const digestOf = (secret) => createHash('sha256').update(secret).digest('base64url');
const isLogin = ({ headers }) => headers.location.startsWith(`${issuer}/login?next=`);

test('discovery names the site, whatever the request claims', async () => {
  const visitor = anonymous.with({
    'x-forwarded-host': 'evil.example',
    'x-forwarded-proto': 'http',
  });
  const document = await visitor.read('/.well-known/openid-configuration');
  expect(document).toMatchObject({
    issuer,
    authorization_endpoint: `${issuer}/oidc/authorize`,
    end_session_endpoint: `${issuer}/oidc/logout`,
    code_challenge_methods_supported: ['S256'],
    id_token_signing_alg_values_supported: ['RS256'],
  });
  expect(JSON.stringify([document, await anonymous.read('/oidc/jwks')])).not.toMatch(/evil|"d":/);
});

test('a sign-in gives the claims of its scopes, in the ID token and by userinfo', async () => {
  const { id, username } = await signedIn({
    email: 'zoe@example.com',
    firstName: 'Zoë',
    lastName: 'Ng',
  });
  const asked = await wiki.authorize(anonymous, { nonce: 'n', unknown: 'ignored' });
  expect((await anonymous.get(localPart(asked))).text).toContain('to go on to The wiki');
  const { code, ...rest } = returned(await throughLogin(anonymous, asked, username, PASSWORD));
  expect(rest).toEqual({ state: 's', iss: issuer });
  const { body } = await wiki.redeem(code, {}, second);
  const claims = {
    sub: String(id),
    preferred_username: username,
    name: 'Zoë Ng',
    given_name: 'Zoë',
    family_name: 'Ng',
    email: 'zoe@example.com',
    email_verified: true,
    groups: ['WRITER'],
    permissions: ['wiki:write'],
  };
  const token = await claimsOf(anonymous, body.id_token);
  expect(token).toMatchObject({
    ...claims,
    iss: issuer,
    aud: 'wiki',
    nonce: 'n',
    amr: ['pwd'],
    auth_time: expect.any(Number),
    exp: token.iat + 600,
  });
  const answers = [
    await userinfo(body.access_token),
    await anonymous.bearing(body.access_token).post('/oidc/userinfo', new URLSearchParams()),
    await anonymous.post(
      '/oidc/userinfo',
      new URLSearchParams({ access_token: body.access_token }),
    ),
  ];
  expect(answers.map((answer) => answer.body)).toEqual([claims, claims, claims]);
  const stored = JSON.stringify(await database.query('SELECT * FROM oidc_tokens'));
  for (const secret of [code, body.access_token, body.refresh_token])
    expect(stored).not.toContain(secret);
});

test('openid alone gives no more than the subject, and needs no nonce; a form may ask too', async () => {
  const { session, id } = await signedIn();
  const posted = await anonymous
    .with({ origin: 'https://app.example' })
    .post('/oidc/authorize', wiki.request({ scope: 'openid' }));
  const { body } = await wiki.redeem(returned(await session.get(localPart(posted))).code);
  expect((await userinfo(body.access_token)).body).toEqual({ sub: String(id) });
  expect(Object.keys(await claimsOf(anonymous, body.id_token)).toSorted()).toEqual([
    'amr',
    'aud',
    'auth_time',
    'exp',
    'iat',
    'iss',
    'sid',
    'sub',
  ]);
});

test('prompt and max_age ask for a new sign-in, once', async () => {
  const { session, username, id } = await signedIn();
  await database.query(
    `UPDATE sessions SET created_at = created_at - 100000 WHERE user_id = ${id}`,
  );
  const signedInAt = async (response) =>
    (await claimsOf(anonymous, (await wiki.redeem(returned(response).code)).body.id_token))
      .auth_time;
  const before = await signedInAt(await wiki.authorize(session, { prompt: 'none', max_age: 1000 }));
  expect(await signedInAt(await wiki.authorize(session, { prompt: 'consent' }))).toBe(before);
  for (const params of [{ prompt: 'login' }, { max_age: 50 }, { max_age: 0 }]) {
    const asked = await wiki.authorize(session, params);
    expect(isLogin(asked)).toBe(true);
    expect((await session.get(localPart(asked))).text).toContain('<h1>Sign in</h1>');
    expect(
      await signedInAt(await throughLogin(anonymous, asked, username, PASSWORD)),
    ).toBeGreaterThanOrEqual(before + 100);
  }
  const silent = [
    await wiki.authorize(anonymous, { prompt: 'none' }),
    await wiki.authorize(session, { prompt: 'none', max_age: 50 }),
  ];
  expect(silent.map((response) => returned(response).error)).toEqual([
    'login_required',
    'login_required',
  ]);
});

test('a sign-in page goes on to its application once the browser has signed in elsewhere', async () => {
  const asked = await wiki.authorize(anonymous, { max_age: 3600 });
  const { session } = await signedIn();
  const onward = await session.get(localPart(asked));
  expect(returned(await session.get(localPart(onward)))).toHaveProperty('code');
});

test('a demand for a fresh sign-in outlasts a second step that has lapsed', async () => {
  const { session, path, username } = await signedIn();
  await addTotp(session, path);
  const asked = await wiki.authorize(session, { prompt: 'login' });
  const verify = await session.post(localPart(asked), { username, password: PASSWORD });
  const restart = await session.get(localPart(verify));
  expect(restart.headers.location).toBe(asked.headers.location);
});

test('after another person signs in, no application is given the first one', async () => {
  const [first, next] = [await signedIn(), await signedIn()];
  const hint = { prompt: 'none', id_token_hint: (await wiki.signIn(first.session)).id_token };
  expect(await wiki.code(first.session, hint)).toBeDefined();
  const browser = await afterPassword(first.session, next.username);
  expect(returned(await wiki.authorize(browser, hint)).error).toBe('login_required');
  const asked = await wiki.authorize(browser, { ...hint, prompt: undefined });
  expect(returned(await throughLogin(anonymous, asked, next.username, PASSWORD)).error).toBe(
    'login_required',
  );
  expect((await claimsOf(anonymous, (await wiki.signIn(browser)).id_token)).sub).toBe(
    String(next.id),
  );
  expect([
    isLogin(await wiki.authorize(first.session)),
    isLogin(await wiki.authorize(first.client)),
  ]).toEqual([true, true]);
});

test('someone who may not enter gets access_denied, and a second factor shows in amr', async () => {
  const { session, client, path, username } = await signedIn({ roles: ['USER'] });
  const vault = await registerClient(server, 'vault', { requiresSecondFactor: true });
  expect([
    returned(await wiki.authorize(session)),
    returned(await vault.authorize(session, { prompt: 'none' })),
  ]).toMatchObject([
    { error: 'access_denied', error_description: 'The wiki needs the role WRITER.' },
    { error: 'access_denied' },
  ]);
  await admin.create('/roles', { name: 'STRICT', requiresSecondFactor: true });
  const strict = await signedIn({ roles: ['STRICT'] });
  expect((await other.authorize(strict.session)).headers.location).toContain('/login/enrol?next=');
  const { secret } = await addTotp(client, path);
  const { id_token, access_token, refresh_token } = await vault.signIn(
    await afterCode(anonymous, username, totp(secret, 1)),
  );
  const renewed = (await vault.refresh(refresh_token)).body.access_token;
  expect([await vault.isActive(access_token), (await userinfo(renewed)).status]).toEqual([
    true,
    200,
  ]);
  expect((await claimsOf(anonymous, id_token)).amr).toEqual(['pwd', 'otp', 'mfa']);
});

test.each([
  'https://evil.example/callback',
  `${REDIRECT_URI}/`,
  `${REDIRECT_URI}?a`,
  'https://APP.example/callback',
  undefined,
])('the redirect URI %s leads nowhere', async (redirect_uri) => {
  for (const prompt of [undefined, 'none']) {
    const { status, headers, text } = await wiki.authorize(anonymous.accepting('text/html'), {
      redirect_uri,
      prompt,
    });
    expect([
      status,
      headers.location,
      text.includes('This sign-in cannot go on'),
      headers['x-frame-options'],
    ]).toEqual([400, undefined, true, 'DENY']);
  }
});

test('the error page shows the redirect URI that was sent, as text', async () => {
  const { text } = await wiki.authorize(anonymous.accepting('text/html'), {
    redirect_uri: 'https://app.example/<b>wrong?a&b',
  });
  expect(text).toContain('<code>https://app.example/&lt;b>wrong?a&amp;b</code>');
});

test('a client authenticates by Basic or in the body, also with a + in its secret', async () => {
  const { session } = await signedIn();
  const plus = await registerClient(server, 'plus');
  await database.query(
    `UPDATE applications SET secret_hash = '${digestOf('a+b c')}' WHERE name = 'plus'`,
  );
  await admin.patch(plus.path, { title: 'Plus' });
  const redeem = async (caller, fields = {}) => {
    const code = await plus.code(session);
    return (
      await caller.post(
        '/oidc/token',
        new URLSearchParams({
          grant_type: 'authorization_code',
          code,
          redirect_uri: REDIRECT_URI,
          ...fields,
        }),
      )
    ).status;
  };
  expect([
    await redeem(anonymous.as('plus', 'a%2Bb+c')),
    await redeem(anonymous, { client_id: 'plus', client_secret: 'a+b c' }),
    await redeem(anonymous.as('plus', plus.secret)),
    await redeem(anonymous, { client_id: 'plus' }),
  ]).toEqual([200, 200, 401, 401]);
});

test('a public client must use PKCE, and may have a custom scheme beside plain HTTP', async () => {
  const { session } = await signedIn();
  const redirect_uri = 'app.mobile:///callback';
  const mobile = await registerClient(server, 'mobile', {
    public: true,
    redirectUris: [redirect_uri, 'http://nas.example/back'],
  });
  expect(returned(await mobile.authorize(session, { redirect_uri })).error).toBe('invalid_request');
  const code = await mobile.code(session, { redirect_uri, ...PKCE });
  const redeem = async (code_verifier) =>
    (await mobile.redeem(code, { redirect_uri, code_verifier })).status;
  expect([await redeem(undefined), await redeem('w'.repeat(43)), await redeem(VERIFIER)]).toEqual([
    400, 400, 200,
  ]);
});

test('a code that is used again ends its grant', async () => {
  const { session } = await signedIn();
  const code = await wiki.code(session);
  const { body } = await wiki.redeem(code);
  expect([
    (await wiki.redeem(code)).body.error,
    (await userinfo(body.access_token)).status,
  ]).toEqual(['invalid_grant', 401]);
});

test('a refresh token works again for 30 seconds from its first use, and then ends its grant', async () => {
  const { refresh_token } = await wiki.signIn((await signedIn()).session);
  const letPass = (seconds) =>
    database.query(`UPDATE oidc_tokens SET expires_at = expires_at - ${seconds * 1000}
      WHERE secret_hash = '${digestOf(refresh_token)}'`);
  const first = (await wiki.refresh(refresh_token)).body;
  await letPass(16);
  const again = (await wiki.refresh(refresh_token, second)).body;
  const renewed = await Promise.all([first, again].map((use) => wiki.refresh(use.refresh_token)));
  expect(tally(renewed)).toEqual({ 200: 2 });
  await letPass(15);
  expect((await wiki.refresh(refresh_token)).body.error).toBe('invalid_grant');
  const later = await Promise.all(renewed.map(({ body }) => wiki.refresh(body.refresh_token)));
  expect(tally(later)).toEqual({ 400: 2 });
});

test('a code that is used again after its minute still ends its tokens', async () => {
  const { session, id } = await signedIn();
  const code = await wiki.code(session);
  const { access_token } = (await wiki.redeem(code)).body;
  const where = `secret_hash = '${digestOf(code)}'`;
  const [{ payload }] = await database.query(`SELECT payload FROM oidc_tokens WHERE ${where}`);
  const expired = JSON.stringify({
    ...JSON.parse(payload),
    exp: Math.floor(Date.now() / 1000) - 60,
  });
  await database.query(`UPDATE oidc_tokens SET payload = '${expired}' WHERE ${where}`);
  expect((await userinfo(access_token)).body.sub).toBe(String(id));
  expect((await wiki.redeem(code)).body.error).toBe('invalid_grant');
  expect((await userinfo(access_token)).status).toBe(401);
});

test('a code that is used twice at once leaves no token alive', async () => {
  const { session } = await signedIn();
  for (let round = 0; round < 5; round++) {
    const code = await wiki.code(session);
    const answers = await Promise.all([wiki.redeem(code), wiki.redeem(code, {}, second)]);
    const { access_token } = answers.find(({ status }) => status === 200).body;
    expect(await wiki.isActive(access_token)).toBe(false);
  }
});

test('of 20 parallel uses on two instances, one redeems a code, and all refresh', async () => {
  const { session } = await signedIn();
  const race = async (send) =>
    tally(await Promise.all(times(20, (n) => send(n % 2 ? anonymous : second))));
  const [code, { refresh_token }] = [await wiki.code(session), await wiki.signIn(session)];
  expect(await race((instance) => wiki.redeem(code, {}, instance))).toEqual({ 200: 1, 400: 19 });
  expect(await race((instance) => wiki.refresh(refresh_token, instance))).toEqual({
    200: 20,
  });
});

test('a code or token is worth nothing at another application, as another kind, or at the API', async () => {
  const { session } = await signedIn();
  const code = await wiki.code(session);
  const { access_token, refresh_token, id_token } = await wiki.signIn(session);
  await other.post('/oidc/revoke', { token: access_token });
  const pass = (await enterGate(anonymous, session, 'other')).headers.cookie.split('=')[1];
  const refused = [
    other.redeem(code),
    other.refresh(refresh_token),
    wiki.refresh(access_token),
    wiki.redeem(refresh_token),
  ];
  expect(tally(await Promise.all(refused))).toEqual({ 400: 4 });
  const strangers = [
    ...[code, refresh_token, id_token, pass].map((token) => userinfo(token)),
    ...[access_token, id_token].flatMap((token) =>
      ['/me', '/auth/check?app=wiki'].map((path) => anonymous.bearing(token).get(path)),
    ),
  ];
  expect(tally(await Promise.all(strangers))).toEqual({ 401: 8 });
  expect([await other.isActive(access_token), await wiki.isActive(access_token)]).toEqual([
    false,
    true,
  ]);
  await wiki.post('/oidc/revoke', { token: refresh_token });
  expect(await wiki.isActive(access_token)).toBe(false);
});

test.each([
  ['a sign-out', ({ session }) => session.post('/logout'), true],
  ['a revoked role', ({ path }) => admin.patch(path, { roles: ['USER'] }), false],
  [
    'a disable, though undone',
    ({ path }) =>
      admin.patch(path, { enabled: false }).then(() => admin.patch(path, { enabled: true })),
    false,
  ],
  [
    'a disable by SCIM',
    async ({ id }) =>
      (await scimClient(admin)).patch(
        `/Users/${id}`,
        patchOf({ op: 'Replace', path: 'active', value: 'False' }),
      ),
    false,
  ],
  [
    'a new password',
    ({ path }) => admin.post(`${path}/password`, { password: 'another password' }),
    false,
  ],
])('what %s does to tokens, on another instance', async (_name, change, works) => {
  const user = await signedIn();
  const { access_token, refresh_token } = await wiki.signIn(user.session);
  expect((await userinfo(access_token, second)).status).toBe(200);
  await change(user);
  expect([
    (await userinfo(access_token, second)).status,
    await wiki.isActive(access_token, second),
    (await wiki.refresh(refresh_token, second)).status,
  ]).toEqual(works ? [200, true, 200] : [401, false, 400]);
});

test('a sign-in by password alone gives nothing once a second factor is required, or set up', async () => {
  const { session, client, path } = await signedIn();
  const { access_token, refresh_token } = await wiki.signIn(session);
  const uses = async () => [
    (await userinfo(access_token)).status,
    await wiki.isActive(access_token),
    (await wiki.refresh(refresh_token)).status,
  ];
  const role = await admin.create('/roles', { name: 'GUARDED', requiresSecondFactor: true });
  await admin.post(`${path}/roles`, { role: role.id });
  expect(await uses()).toEqual([401, false, 400]);
  await admin.delete(`${path}/roles/${role.id}`);
  await addTotp(client, path);
  expect(await uses()).toEqual([401, false, 400]);
});

describe('what ends sessions for safety ends their tokens for good', () => {
  const usesOf = async ({ access_token, refresh_token }) => ({
    userinfo: (await userinfo(access_token, second)).status,
    refresh: (await wiki.refresh(refresh_token, second)).status,
  });
  const ENDED = { userinfo: 401, refresh: 400 };

  test("an admin's removal of a factor, also once the user has enrolled again", async () => {
    const { session, client, path } = await signedIn();
    const phone = await addTotp(session, path);
    const tokens = await wiki.signIn(session);
    await admin.delete(`${path}/factors/${phone.id}`);
    expect(await usesOf(tokens)).toEqual(ENDED);
    await addTotp(client, path);
    expect(await usesOf(tokens)).toEqual(ENDED);
  });

  test("the owner's removal of a factor, from another device", async () => {
    const { session: phone, path, username } = await signedIn();
    const { id, secret } = await addTotp(phone, path);
    const tokens = await wiki.signIn(phone);
    const laptop = await afterCode(anonymous, username, totp(secret, 1));
    await laptop.delete(`${path}/factors/${id}`);
    expect({
      tokens: await usesOf(tokens),
      phone: await phone.status('/me'),
      laptop: await laptop.status('/me'),
    }).toEqual({ tokens: ENDED, phone: 401, laptop: 200 });
  });

  test('a first factor, also once its owner has removed it', async () => {
    const { session, path } = await signedIn();
    const byPassword = await wiki.signIn(session);
    const { id } = await addTotp(session, path);
    expect((await session.delete(`${path}/factors/${id}`)).status).toBe(204);
    expect(await usesOf(byPassword)).toEqual(ENDED);
  });

  test("ending one session, which leaves the other sessions' tokens alone", async () => {
    const { session, path, username } = await signedIn();
    const kept = await afterPassword(anonymous, username);
    const [ofLost, ofKept] = [await wiki.signIn(session), await wiki.signIn(kept)];
    const lost = await afterPassword(session, username);
    const { id } = (await lost.read(`${path}/sessions`)).find(({ current }) => current);
    await admin.delete(`${path}/sessions/${id}`);
    expect({ lost: await usesOf(ofLost), kept: await usesOf(ofKept) }).toEqual({
      lost: ENDED,
      kept: { userinfo: 200, refresh: 200 },
    });
  });
});

test('a code outlives a new sign-in of the same person in its browser', async () => {
  const { session, username } = await signedIn();
  const code = await wiki.code(session);
  await afterPassword(session, username);
  expect((await wiki.redeem(code)).status).toBe(200);
});

test('a code ends with its session', async () => {
  const { session } = await signedIn();
  const code = await wiki.code(session);
  await session.post('/logout');
  expect((await wiki.redeem(code)).body.error).toBe('invalid_grant');
});

test('making a client public, or confidential again, opens nothing', async () => {
  const { session } = await signedIn();
  const client = await registerClient(server, 'changing');
  const { refresh_token } = await client.signIn(session);
  await admin.patch(client.path, { public: true });
  const bare = await anonymous.post(
    '/oidc/token',
    new URLSearchParams({ client_id: 'changing', grant_type: 'refresh_token', refresh_token }),
  );
  await admin.patch(client.path, { public: false });
  expect([bare.body.error, (await client.signIn(session)).error]).toEqual([
    'invalid_grant',
    'invalid_client',
  ]);
});

test('the page that posts a code to its application cannot be framed, and may run its script', async () => {
  const { headers } = await wiki.authorize((await signedIn()).session, {
    response_mode: 'form_post',
  });
  expect(headers['content-security-policy']).toMatch(
    /script-src 'self' 'sha256-.*frame-ancestors 'none'/,
  );
});

test('groups follow a change at the next refresh, and an ID token ends with a grant', async () => {
  const { session, path } = await signedIn();
  const { refresh_token, scope } = await wiki.signIn(session, {
    scope: 'openid groups offline_access',
  });
  expect(scope).toBe('openid groups offline_access');
  const expiresAt = inMs(120_000);
  await admin.post(`${path}/roles`, { role: 'GUEST', expiresAt });
  const { groups, exp } = await claimsOf(
    anonymous,
    (await wiki.refresh(refresh_token)).body.id_token,
  );
  expect([groups, exp * 1000 <= Date.parse(expiresAt)]).toEqual([['GUEST', 'WRITER'], true]);
});

test('an application signs someone out with their ID token, or else they are asked', async () => {
  const logout = (browser, params) =>
    browser.get(
      `/oidc/logout?${new URLSearchParams({ post_logout_redirect_uri: BYE, state: 'a b', ...params })}`,
    );
  const [{ session }, asked] = [await signedIn(), await signedIn()];
  const id_token_hint = (await wiki.signIn(session)).id_token;
  const forged = `${id_token_hint.slice(0, -4)}AAAA`;
  expect([
    (await logout(session, { id_token_hint: forged })).status,
    await session.status('/me'),
  ]).toEqual([200, 200]);
  expect([
    (await logout(session, { id_token_hint })).headers.location,
    await session.status('/me'),
  ]).toEqual([`${BYE}?state=a+b`, 401]);
  const action = /action="([^"]*confirm[^"]*)"/
    .exec((await logout(asked.session, { id_token_hint })).text)[1]
    .replaceAll('&amp;', '&');
  expect((await asked.session.with({ origin: 'https://evil.example' }).post(action)).status).toBe(
    403,
  );
  expect([
    (await asked.session.post(action)).headers.location,
    await asked.session.status('/me'),
  ]).toEqual([`${BYE}?state=a+b`, 401]);
});

test('anonymous requests store no grant and set no cookie, and a user has a bounded number of grants', async () => {
  const stored = async () =>
    (
      await database.query(
        'SELECT (SELECT COUNT(*) FROM oidc_grants) + (SELECT COUNT(*) FROM oidc_tokens) AS n',
      )
    )[0].n;
  const before = await stored();
  const responses = await Promise.all(times(20, () => wiki.authorize(anonymous)));
  expect([await stored(), responses.some(({ headers }) => headers['set-cookie'])]).toEqual([
    before,
    false,
  ]);
  const { session, id } = await signedIn();
  const { refresh_token } = await wiki.signIn(session);
  await Promise.all(times(110, () => wiki.authorize(session)));
  expect(
    await database.query(`SELECT COUNT(*) AS n FROM oidc_grants WHERE user_id = ${id}`),
  ).toEqual([{ n: 101 }]);
  expect(await wiki.isActive(refresh_token)).toBe(true);
});
