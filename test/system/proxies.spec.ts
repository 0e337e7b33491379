import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { freePort, succeed } from '../support/processes.js';
import { recipe, startCaddy, startNginx } from '../support/proxies.js';
import { startServer } from '../support/server.js';

/** An application that answers with what reached it. */
async function startApplication() {
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ method, url, headers, body: await text(request) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => once(server.close(), 'close'));
  return `127.0.0.1:${server.address().port}`;
}

describe.each([
  ['nginx', startNginx, 'listen 80', (port) => `listen 127.0.0.1:${port}`],
  ['Caddy', startCaddy, 'invoices.example.com', (port) => `http://127.0.0.1:${port}`],
])("the manual's recipe for %s", (name, start, example, real) => {
  let admin, command, visitor, role, member;

  beforeAll(async () => {
    const server = await startServer();
    ({ admin, command } = server);
    const port = await freePort();
    const addresses = {
      [example]: real(port),
      '127.0.0.1:8080': new URL(server.url).host,
      '127.0.0.1:3000': await startApplication(),
    };
    visitor = await start(port, recipe('proxies.md', name, addresses));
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
    const reader = visitor.bearing(secret).with({ 'x-forwarded-method': 'GET' });
    expect([await reader.status('/'), (await reader.post('/', '{}')).status]).toEqual([200, 403]);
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
