import { decodeJwt, decodeProtectedHeader } from 'jose';
import { openTab, signedInTab, startBrowser } from '../support/browser.js';
import { Client, PASSWORD } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { newDatabase } from '../support/database.js';
import { lastLine, printed, startExample } from '../support/examples.js';
import { addTotp, afterPassword } from '../support/factors.js';
import { signInWithTotp, startGated } from '../support/gated-applications.js';
import { registerClient } from '../support/oidc.js';
import { freePort, listening, succeed } from '../support/processes.js';
import { recipe } from '../support/proxies.js';
import { startServer } from '../support/server.js';

const MINUTE = 60_000;
const PROXIES = ['nginx', 'caddy'];
const PLAIN_HTTP = 'undefined, { execute: [oidc.allowInsecureRequests] }';

/** Added to the manual's agent, so that it stays and calls its tool again for each request. */
const callAgainAt = (port) => `
  createServer(async (_, response) => {
    const answer = await client.callTool({ name: 'list-invoices' }).catch(String);
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ answer, tokens: saved.tokens }));
  }).listen(${port}, '127.0.0.1');`;

let browser;
beforeAll(async () => {
  browser = await startBrowser();
});

describe.each(['sqlite', 'mysql'])('on %s', (dialect) => {
  const clock = newClock();
  const gated = {};
  let server, admin, anonymous, site, addresses, audience, api, running;
  let apiSecret, serviceSecret, accounts, billing, web;

  const shell = async (page, heading, env = {}) => {
    const script = recipe(page, heading, addresses);
    const options = { env: { ROLEBOOK: site, PASSWORD, ...env } };
    return (await succeed('bash', ['--norc', '-eo', 'pipefail', '-c', script], options)).trim();
  };
  const program = (page, heading, changes = {}) =>
    recipe(page, heading, { ...addresses, ...changes });
  const start = (source, env = {}) => startExample(source, { ...clock.settings, ...env });
  const toolProgram = (heading) =>
    program('tools.md', heading, {
      "'invoices-cli')": `'invoices-cli', undefined, ${PLAIN_HTTP})`,
    });
  const advance = (milliseconds) => clock.advance(milliseconds, server, ...running);

  async function serve(page, heading, port) {
    const run = start(program(page, heading, { 'listen(3000': `listen(${port}` }));
    await listening(run, port);
    return { run };
  }

  async function enrol(username, roles = ['ACCOUNTS']) {
    const user = await admin.enrol(username, { roles });
    return { ...user, session: await afterPassword(anonymous, username) };
  }

  /** Opens the address that a program prints, and follows Rolebook's redirect back to it. */
  async function openPrinted(run, { session }) {
    const [address] = await printed(run, /Open (\S+)\n/);
    const { headers } = await session.get(address);
    expect(headers.location).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/callback\?code=/);
    await anonymous.get(headers.location);
  }

  const serviceToken = async () => {
    const form = new URLSearchParams({ grant_type: 'client_credentials', resource: audience });
    return (await anonymous.as('billing', serviceSecret).post('/oidc/token', form)).body
      .access_token;
  };
  const statusFor = (token) => api.bearing(token).status('/invoices');
  const invoicesOf = ({ id }) => JSON.stringify({ user: String(id), invoices: [] });

  beforeAll(async () => {
    const [port, apiPort, mcpPort] = await Promise.all([freePort(), freePort(), freePort()]);
    site = `http://127.0.0.1:${port}`;
    audience = `http://127.0.0.1:${apiPort}`;
    api = new Client(audience);
    addresses = {
      'https://id.example.com': site,
      'https://invoices.example.com': audience,
      'https://mcp.example.com': `http://127.0.0.1:${mcpPort}`,
    };
    const database = await newDatabase(dialect);
    [server, ...running] = await Promise.all([
      startServer({ ...clock.settings, PORT: String(port), PUBLIC_URL: site }, { database }),
      serve('apis.md', 'Verify tokens in your code', apiPort),
      serve('tools.md', 'The MCP server', mcpPort),
    ]);
    ({ admin, anonymous } = server);

    apiSecret = await shell('apis.md', 'Register the API');
    serviceSecret = await shell('services.md', 'Register the service');
    await shell('tools.md', 'Register the tool');
    await shell('tools.md', 'Register the server and the agent');
    [accounts] = await admin.read('/roles?name=ACCOUNTS');
    [billing] = await admin.read('/users?username=billing');

    const adminTab = await signedInTab(browser, site, 'admin');
    for (const name of PROXIES) {
      const fields = { name, audience: `urn:example:${name}`, roles: ['ACCOUNTS'] };
      gated[name] = await startGated(admin, adminTab, name, fields);
    }
    await adminTab.page.close();
    web = await registerClient(server, 'web', { apis: ['invoices', ...PROXIES] });
  });

  afterAll(() => Promise.all([server, ...running].map(({ run }) => run.stop())));

  test("the Express API takes a person's token, but none for another API and no ID token", async () => {
    const ann = await enrol('ann');
    const tokens = await web.signIn(ann.session, { audience });
    const other = await web.signIn(ann.session, { resource: 'urn:example:nginx' });
    const opaque = await web.signIn(ann.session);

    expect((await api.bearing(tokens.access_token).get('/invoices')).text).toBe(invoicesOf(ann));
    expect({
      forAnotherApi: await statusFor(other.access_token),
      idToken: await statusFor(tokens.id_token),
      opaque: await statusFor(opaque.access_token),
    }).toEqual({ forAnotherApi: 401, idToken: 401, opaque: 401 });
  });

  test('a service calls it with curl and with openid-client, while it has the permission', async () => {
    const env = { SECRET: serviceSecret };
    const inNode = program('services.md', 'Get a token in Node', {
      'env.SECRET': `env.SECRET, ${PLAIN_HTTP}`,
    });
    expect(await shell('services.md', 'Get a token with curl', env)).toBe(invoicesOf(billing));
    expect(await lastLine(start(inNode, env))).toBe(invoicesOf(billing));

    await admin.patch(`/roles/${accounts.id}`, { permissions: [] });
    const withoutPermission = await serviceToken();
    await admin.patch(`/roles/${accounts.id}`, { permissions: ['invoices:read'] });
    expect(await statusFor(withoutPermission)).toBe(403);
  });

  test.each(PROXIES)('%s names the caller to the API, and lets no other token in', async (name) => {
    const { session, username } = await enrol(`behind-${name}`);
    const { visitor } = gated[name];
    const tokens = await web.signIn(session, { resource: `urn:example:${name}` });

    const { headers } = JSON.parse((await visitor.bearing(tokens.access_token).post('/', {})).text);
    expect([headers['remote-user'], headers.authorization]).toEqual([username, undefined]);
    expect({
      none: await visitor.status('/'),
      forAnotherApi: await visitor.bearing(await serviceToken()).status('/'),
      idToken: await visitor.bearing(tokens.id_token).status('/'),
    }).toEqual({ none: 401, forAnotherApi: 401, idToken: 401 });
  });

  test.each([
    ['a revoked role', 403, ({ path }) => admin.delete(`${path}/roles/${accounts.id}`)],
    ['a disable', 401, ({ path }) => admin.patch(path, { enabled: false })],
    [
      'a revoked sign-in',
      401,
      (_, signIns) =>
        Promise.all(signIns.map(({ refresh_token: token }) => web.post('/oidc/revoke', { token }))),
    ],
  ])('after %s, the next check and introspection fail', async (event, status, revoke) => {
    const user = await enrol(event.replaceAll(' ', '-'));
    const signIns = [];
    for (const resource of ['urn:example:nginx', 'urn:example:caddy', audience])
      signIns.push(await web.signIn(user.session, { resource }));
    const [forNginx, forCaddy, TOKEN] = signIns.map((tokens) => tokens.access_token);
    const answers = async () => ({
      nginx: await gated.nginx.visitor.bearing(forNginx).status('/'),
      caddy: await gated.caddy.visitor.bearing(forCaddy).status('/'),
      introspection: JSON.parse(
        await shell('apis.md', 'Ask Rolebook by introspection', { SECRET: apiSecret, TOKEN }),
      ),
    });

    expect(await answers()).toMatchObject({
      nginx: 200,
      caddy: 200,
      introspection: { active: true, groups: ['ACCOUNTS'], permissions: ['invoices:read'] },
    });
    await revoke(user, signIns);
    expect(await answers()).toEqual({
      nginx: status,
      caddy: status,
      introspection: { active: false },
    });
  });

  test('a tool signs in by a loopback redirect, and its refreshed token works too', async () => {
    const bob = await enrol('bob');
    const tool = start(
      toolProgram('Sign in by a loopback redirect') +
        'console.log((await oidc.refreshTokenGrant(config, tokens.refresh_token)).access_token);',
    );
    await openPrinted(tool, bob);
    const refreshed = await lastLine(tool);
    expect(tool.stdout).toContain(invoicesOf(bob));
    expect(await statusFor(refreshed)).toBe(200);
  });

  test('a tool signs in by the device flow, after a second factor and a warning', async () => {
    const cy = await admin.enrol('cy', { roles: ['ACCOUNTS'] });
    const { secret } = await addTotp(cy.client, cy.path);
    const tab = await openTab(browser, site);
    await tab.open('/device');
    await signInWithTotp(tab, 'cy', secret);

    const tool = start(toolProgram('Sign in by the device flow'));
    const [address, code] = await printed(tool, /Open (\S+) and enter (\S+)\n/);
    expect(tab.page.url()).toBe(address);
    await tab.page.locator('[name=user_code]').fill(code);
    await tab.press('Continue');
    const question = await tab.text();
    expect(question).toContain('Allow invoices-cli to act as you?');
    expect(question).toMatch(/It may also use\s+invoices\n/);
    expect(question).toContain('If someone sent you this code or link, deny it');
    await tab.press('Allow');

    expect(await lastLine(tool)).toBe(invoicesOf(cy));
    expect(tab.complaints).toEqual([]);
    await tab.page.close();
  });

  // The tests from here on move the clock, which the codes of an authenticator app do not follow.

  test("the MCP SDK's client finds Rolebook, signs in, calls a tool and refreshes", async () => {
    const [dee, port] = await Promise.all([enrol('dee'), freePort()]);
    const agent = start(program('tools.md', 'The agent') + callAgainAt(port));
    await openPrinted(agent, dee);
    await listening(agent, port);
    const callAgain = () => new Client(`http://127.0.0.1:${port}`).read('/');
    const text = `No invoices for user ${dee.id}.`;
    const first = await callAgain();
    expect(first.answer).toEqual({ content: [{ type: 'text', text }] });

    await advance(6 * MINUTE);
    const second = await callAgain();
    expect(second.answer).toEqual(first.answer);
    expect(second.tokens.refresh_token).not.toBe(first.tokens.refresh_token);

    await admin.delete(`${dee.path}/roles/${accounts.id}`);
    await advance(6 * MINUTE);
    expect((await callAgain()).answer).toEqual({
      isError: true,
      content: [{ type: 'text', text: 'You need invoices:read.' }],
    });
    await agent.stop();
  });

  test('the Express API works through a key rotation, and refuses an expired token', async () => {
    // The cache of keys is now stale, so the API fetches them just before the rotation.
    await advance(11 * MINUTE);
    const before = await serviceToken();
    expect(await statusFor(before)).toBe(200);

    expect((await server.command(['rotate-keys'])).code).toBe(0);
    const during = await serviceToken();
    expect(await statusFor(during)).toBe(200);
    await advance(2 * MINUTE);
    const after = await serviceToken();
    expect(decodeProtectedHeader(after).kid).not.toBe(decodeProtectedHeader(before).kid);
    expect([await statusFor(after), await statusFor(before)]).toEqual([200, 200]);

    await advance(4 * MINUTE);
    expect(decodeJwt(before).exp * 1000).toBeLessThan(clock.now());
    expect([await statusFor(after), await statusFor(before)]).toEqual([200, 401]);
  });
});
