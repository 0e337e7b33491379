import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as send } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { HAL, PASSWORD, times } from '../support/client.js';
import { freePort, succeed } from '../support/processes.js';
import { recipe, startCaddy, startNginx } from '../support/proxies.js';
import { startServer } from '../support/server.js';

const SHOP = 'https://shop.example.com';
const FORGED_PLACE = { 'x-forwarded-port': '6666', 'x-forwarded-prefix': '/forged' };

/** An application that answers with what reached it, breaks off at /cut, and echoes in a tunnel. */
async function startApplication() {
  const server = createServer({ maxHeaderSize: 100_000 }, async (request, response) => {
    const { method, url, headers } = request;
    if (url === '/cut') return response.write('username\n', () => response.destroy());
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ method, url, headers, body: await text(request) }));
  });
  server.on('upgrade', ({ headers }, socket) => {
    socket.write(
      `HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: ${headers.upgrade}\r\n\r\n`,
    );
    socket
      .on('error', () => {})
      .once('data', (data) =>
        socket.end(`${headers['remote-user-id']} ${headers.upgrade} ${data}`),
      );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => once(server.close(), 'close'));
  return `127.0.0.1:${server.address().port}`;
}

describe.each([
  ['nginx', startNginx, 'listen 80', (port) => `listen 127.0.0.1:${port}`, 'nginx', 'location / {'],
  [
    'Caddy',
    startCaddy,
    'invoices.example.com',
    (port) => `http://127.0.0.1:${port}`,
    'caddyfile',
    'route {',
  ],
])("the manual's recipe for %s", (name, start, example, real, language, block) => {
  let admin, anonymous, command, visitor, corsVisitor, role, member;

  beforeAll(async () => {
    const server = await startServer();
    ({ admin, anonymous, command } = server);
    const addresses = {
      '127.0.0.1:8080': new URL(server.url).host,
      '127.0.0.1:3000': await startApplication(),
    };
    const startWith = async (additions) => {
      const port = await freePort();
      return start(
        port,
        recipe('proxies.md', name, { ...addresses, [example]: real(port), ...additions }),
      );
    };
    const preflights = recipe('proxies.md', 'Calls from another origin', {}, language);
    visitor = await startWith({});
    corsVisitor = await startWith({ [block]: `${block}\n${preflights}` });
    role = await admin.create('/roles', { name: 'ACCOUNTS', permissions: ['invoices:read'] });
    member = await admin.enrol('王小明', { role: 'ACCOUNTS' });
  });

  test('gives 401, 403, 200 after a grant, and 403 at once after the revocation', async () => {
    const { path } = await admin.enrol('ann');
    const { status, headers } = await visitor.accepting('text/html').get('/');
    expect([status, headers['www-authenticate']]).toEqual([
      401,
      'Basic realm="rolebook", charset="UTF-8"',
    ]);
    expect(await visitor.as('ann').status('/')).toBe(403);
    await admin.post(`${path}/roles`, { role: 'ACCOUNTS' });
    expect(await visitor.as('ann').status('/')).toBe(200);
    await admin.delete(`${path}/roles/${role.id}`);
    expect(await visitor.as('ann').status('/')).toBe(403);
  });

  test('passes a POST with its body and query, and a user named in Chinese, but no password', async () => {
    const { body } = await visitor.as('王小明').post('/pay?role=ADMIN&x=1', 'x'.repeat(5000));
    expect(body).toMatchObject({
      method: 'POST',
      url: '/pay?role=ADMIN&x=1',
      body: 'x'.repeat(5000),
    });
    expect(Buffer.from(body.headers['remote-user'], 'latin1').toString()).toBe('王小明');
    expect(body.headers.authorization).toBeUndefined();
  });

  test("drops the visitor's own Remote-* headers", async () => {
    const forged = [
      'remote-user',
      'remote-user-id',
      'remote-email',
      'remote-name',
      'remote-groups',
      'remote_user',
      'remote.user',
    ];
    // nginx can drop only the headers that it is given by name.
    if (name === 'Caddy') forged.push('remote-role');
    const { headers } = await visitor
      .as('王小明')
      .with(Object.fromEntries(forged.map((header) => [header, 'forged'])))
      .read('/');
    expect(Object.entries(headers).filter(([, value]) => /forged|\{/.test(value))).toEqual([]);
    expect(headers).toMatchObject({
      'remote-user-id': String(member.id),
      'remote-groups': 'ACCOUNTS',
    });
  });

  test('keeps a read-only token from writing', async () => {
    const { secret } = await admin.create(`${member.path}/tokens`, {
      name: 'reader',
      readOnly: true,
    });
    const reader = visitor
      .bearing(secret)
      .with({ 'x-forwarded-method': 'GET', 'x-original-method': 'GET' });
    expect([await reader.status('/'), (await reader.post('/', '{}')).status]).toEqual([200, 403]);
    expect((await reader.send('PROPFIND', '/')).status).toBe(200);
  });

  test('relays both challenges to a bad Bearer token', async () => {
    const { headers } = await visitor.bearing('rbk_wrong').get('/');
    expect(headers['www-authenticate']).toMatch(
      /^Bearer .*"invalid_token", Basic realm="rolebook"/,
    );
  });

  test('takes a session cookie among others', async () => {
    const { headers } = await anonymous.post('/login', { username: '王小明', password: PASSWORD });
    const cookie = `a=1; ${headers['set-cookie'][0].split(';')[0]}; b=2`;
    expect(await visitor.with({ cookie }).status('/')).toBe(200);
  });

  test('passes a user with 200 long role names', async () => {
    const roles = times(200, (n) => ({ name: `R${n}`.padEnd(100, 'X'), description: 'Long' }));
    await admin.enrol('busy', { roles: ['ACCOUNTS', ...roles] });
    const { headers } = await visitor.as('busy').read('/');
    expect(headers['remote-groups'].split(',')).toHaveLength(201);
  });

  test('passes a request with 18 KB of headers', async () => {
    const padding = Object.fromEntries(times(3, (n) => [`x-padding-${n}`, 'x'.repeat(6000)]));
    expect(await visitor.as('王小明').with(padding).status('/')).toBe(200);
  });

  test("drops the visitor's own port and prefix", async () => {
    const { headers } = await visitor.as('王小明').with(FORGED_PLACE).read('/');
    expect(Object.keys(headers).filter((header) => header in FORGED_PLACE)).toEqual([]);
  });

  test('opens a WebSocket after the check, and no other tunnel', async () => {
    const upgrade = (client, protocol) =>
      new Promise((resolve, reject) => {
        const headers = { ...client.headers, connection: 'Upgrade', upgrade: protocol };
        send(client.url, { headers, agent: false })
          .on('upgrade', (_response, socket) => socket.write('ping', () => resolve(text(socket))))
          .on('response', (response) => resolve(response.resume().statusCode))
          .on('error', reject)
          .end();
      });
    expect(await upgrade(visitor, 'websocket')).toBe(401);
    expect(await upgrade(visitor.as('王小明'), 'websocket')).toBe(`${member.id} websocket ping`);
    expect(await upgrade(visitor.as('王小明'), 'h2c')).toBe(200);
    expect([200, `${member.id} websocket ping`]).toContain(
      await upgrade(visitor.as('王小明'), ['h2c', 'websocket']),
    );
  });

  // Caddy 2.6 hides the break whatever its settings, as the manual says.
  if (name === 'nginx')
    test('does not make an answer that is cut off look whole', async () => {
      await expect(visitor.as('王小明').get('/cut')).rejects.toMatchObject({ code: 'ECONNRESET' });
    });

  test('answers a preflight from the named origin itself, and checks all else', async () => {
    const asking = { origin: SHOP, 'access-control-request-method': 'PUT' };
    expect(await corsVisitor.with(asking).send('OPTIONS', '/pay')).toMatchObject({
      status: 204,
      text: '',
      headers: {
        'access-control-allow-origin': SHOP,
        'access-control-allow-methods': expect.stringContaining('PUT'),
        'access-control-allow-headers': expect.stringContaining('Authorization'),
      },
    });
    const others = [
      await corsVisitor.with({ ...asking, origin: `${SHOP}.example` }).send('OPTIONS', '/pay'),
      await corsVisitor.with({ origin: SHOP }).send('OPTIONS', '/pay'),
      await corsVisitor.with(asking).get('/pay'),
      await corsVisitor.with({ origin: SHOP }).as('王小明').put('/pay', '{}'),
    ];
    expect(others.map(({ status }) => status)).toEqual([401, 401, 401, 200]);
  });

  test('throttles by the real address, whatever the visitor claims, and answers 401', async () => {
    await admin.enrol('guessed', { role: 'ACCOUNTS' });
    for (let n = 0; n < 10; n++) await visitor.from(`192.0.2.${n}`).as('guessed', 'wrong').get('/');
    expect(await visitor.from('192.0.2.99').as('guessed').status('/')).toBe(401);
  });

  test("signs in a file written by Apache's htpasswd, after one import", async () => {
    const file = join(tempFolder(), 'htpasswd');
    const kinds = ['B', 'm', 's', '2', '5'];
    for (const kind of kinds)
      await succeed('htpasswd', [
        `-${kind === 'B' ? 'c' : ''}b${kind}`,
        file,
        `web-${kind}`,
        `pä:ss 密${kind}`,
      ]);
    expect(readFileSync(file, 'utf8').match(/:(\$\w+\$|\{SHA\})/g)).toEqual([
      ':$2y$',
      ':$apr1$',
      ':{SHA}',
      ':$5$',
      ':$6$',
    ]);
    await admin.patch('/roles/2', { includes: ['ACCOUNTS'] });
    expect((await command(['import', file])).code).toBe(0);
    for (const kind of kinds) {
      const statuses = [
        await visitor.as(`web-${kind}`, 'wrong').status('/'),
        await visitor.as(`web-${kind}`, `pä:ss 密${kind}`).status('/'),
      ];
      expect([kind, ...statuses]).toEqual([kind, 401, 200]);
    }
  });
});

describe.each([
  [
    'nginx',
    startNginx,
    'nginx',
    (port, config) => `server { listen 127.0.0.1:${port}; ${config} }`,
  ],
  [
    'Caddy',
    startCaddy,
    'caddyfile',
    (port, config) => config.replace('id.example.com', `http://127.0.0.1:${port}`),
  ],
])("the manual's recipe for Rolebook itself behind %s", (name, start, language, complete) => {
  async function startBefore(upstream) {
    const port = await freePort();
    const config = recipe(
      'proxies.md',
      'Rolebook itself behind a proxy',
      { '127.0.0.1:8080': upstream },
      language,
    );
    return start(port, complete(port, config));
  }

  test('lets no visitor choose the links', async () => {
    const proxy = await startBefore(new URL((await startServer()).url).host);
    const forged = { ...FORGED_PLACE, 'x-forwarded-host': 'forged', 'x-forwarded-proto': 'https' };
    const { _links } = await proxy.as('admin').accepting(HAL).with(forged).read('/rolebook/me');
    expect(_links.self.href).toBe(`${proxy.url}/rolebook/users/1`);
  });

  // Caddy 2.6 hides the break whatever its settings, as the manual says.
  if (name === 'nginx')
    test('does not make an export that is cut off look whole', async () => {
      const proxy = await startBefore(await startApplication());
      await expect(proxy.get('/rolebook/cut')).rejects.toMatchObject({ code: 'ECONNRESET' });
    });
});
