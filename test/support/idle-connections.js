// Loaded into a server, so that a test need not wait. A signal makes every idle timer of its LDAP
// connections run out, however long it was set for.
import { subscribe } from 'node:diagnostics_channel';

const sockets = [];

subscribe('net.server.socket', ({ socket }) => {
  if (socket.localPort === Number(process.env.LDAP_PORT)) sockets.push(socket);
});

process.on('SIGUSR2', () => {
  const timed = sockets.filter((socket) => !socket.destroyed && socket.timeout > 0);
  for (const socket of timed) socket.emit('timeout');
  console.log(`Idle timers that ran out: ${timed.length}.`);
});
