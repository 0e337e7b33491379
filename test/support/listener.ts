import { once } from 'node:events';
import { createServer } from 'node:net';
import { atEnd } from './cleanup.js';

/** A port on loopback that counts the connections to it, and hangs up on each. */
export async function startListener() {
  const server = createServer((socket) => {
    listener.connections += 1;
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close());
  const listener = { port: server.address().port, connections: 0 };
  return listener;
}
