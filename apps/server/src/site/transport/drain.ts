import type { Server } from 'node:http';
import { Server as NetServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';

const IDLE_GRACE_MS = 500;
const BUSY_GRACE_MS = 20_000;

/**
 * Stops listening and lets each connection end after its next response. Closing idle connections
 * at once, as `http.Server.close` does, would fail the requests that a proxy is just sending.
 */
export async function drain(server: Server): Promise<void> {
  server.prependListener('request', (_request, response) =>
    response.setHeader('connection', 'close'),
  );
  const closed = new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
  const closeIdle = setInterval(() => server.closeIdleConnections(), IDLE_GRACE_MS);
  await Promise.race([closed, delay(BUSY_GRACE_MS, undefined, { ref: false })]);
  clearInterval(closeIdle);
  server.closeAllConnections();
}
