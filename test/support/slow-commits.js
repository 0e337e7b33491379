// Loaded into a server with --import. Each COMMIT or script is held back on its way to SQLite's thread or to
// MySQL, so that an answer which is sent too early arrives well before it.
import { Socket } from 'node:net';
import { Worker } from 'node:worker_threads';

const DELAY_MS = 50;

function holdBack(prototype, method, isCommit) {
  const send = prototype[method];
  prototype[method] = function (message, ...rest) {
    if (!isCommit(message)) return send.call(this, message, ...rest);
    setTimeout(() => send.call(this, message, ...rest), DELAY_MS);
    return true;
  };
}

holdBack(
  Worker.prototype,
  'postMessage',
  (message) => message[0] === 'COMMIT' || Boolean(message.script),
);
holdBack(Socket.prototype, 'write', (bytes) => String(bytes).endsWith('COMMIT'));
