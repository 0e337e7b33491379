import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { startBrowser } from './browser.js';
import { atEnd } from './cleanup.js';
import { totp } from './factors.js';
import { freePort } from './processes.js';
import { recipe, startCaddy, startNginx, startTraefik } from './proxies.js';
import { startServer } from './server.js';

const WEBSOCKET_GUID = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';
const STARTERS = { nginx: startNginx, caddy: startCaddy, traefik: startTraefik };

/** Finds every name under `.test` on loopback, and no other. */
export const startBrowserForDomains = () =>
  startBrowser([
    '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND',
    '--no-proxy-server',
  ]);

/** Rolebook on a domain of its own, under a path prefix. */
export async function startSite() {
  const port = await freePort();
  const site = `http://id.test:${port}/rolebook`;
  return { ...(await startServer({ PORT: String(port), PUBLIC_URL: site })), site };
}

/** Answers with what reached it, keeps all of that in `seen`, and greets a WebSocket by name. */
async function startEcho() {
  const seen = [];
  const server = createServer(({ url, headers }, response) => {
    seen.push(headers);
    response.setHeader('content-type', 'text/plain');
    response.end(JSON.stringify({ url, headers }));
  });
  server.on('upgrade', ({ headers }, socket) => {
    seen.push(headers);
    const accept = createHash('sha1')
      .update(headers['sec-websocket-key'] + WEBSOCKET_GUID)
      .digest('base64');
    const name = Buffer.from(headers['remote-user']);
    socket.on('error', () => {}).resume();
    socket.write(
      `HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
    );
    socket.end(Buffer.concat([Buffer.from([0x81, name.length]), name]));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close().closeAllConnections());
  return { address: `127.0.0.1:${server.address().port}`, seen };
}

/** The block for `nginx` or `caddy`, as the application's page shows it. */
export async function blockOnPage(adminTab, id, proxy) {
  await adminTab.open(`/applications/${id}`);
  return adminTab.page.locator(`#${proxy}-block`).textContent();
}

/** The page has no block for Traefik, so this is the manual's, without TLS. */
function traefikBlock(name, rolebookUrl) {
  return recipe('proxies.md', 'The gate in Traefik', {
    'notes.example.com': `${name}.test`,
    notes: name,
    'http://127.0.0.1:8080': rolebookUrl,
    'tls: {}': '',
  });
}

/** Registers an application at `NAME.test`, and runs it behind the proxy, whose block `edit` may change. */
export async function startGated(admin, adminTab, proxy, fields, edit = (block) => block) {
  const [port, echo] = await Promise.all([freePort(), startEcho()]);
  const host = `${fields.name}.test:${port}`;
  const url = `http://${host}`;
  const { id } = await admin.create('/applications', { ...fields, url });
  const example =
    proxy === 'traefik'
      ? traefikBlock(fields.name, admin.url)
      : await blockOnPage(adminTab, id, proxy);
  const block = example
    .replace(/127\.0\.0\.1:3000\b/, echo.address)
    .replace(`listen ${port}`, `listen 127.0.0.1:${port}`);
  const visitor = (await STARTERS[proxy](port, edit(block))).with({ host });
  return { name: fields.name, url, visitor, seen: echo.seen };
}

/** On the sign-in page, for someone whose authenticator app has this secret. */
export async function signInWithTotp(tab, username, secret) {
  await tab.signIn(username);
  await tab.enter({ Code: totp(secret, 1) });
  await tab.press('Verify');
}

/** What the application was sent for the page that is open. */
export const echoOn = async (page) => JSON.parse(await page.locator('pre').innerText());
