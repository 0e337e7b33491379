import { parentPort, workerData } from 'node:worker_threads';
import { SqliteConnection } from './connection.js';
import type { Request, Setup } from './threaded-connection.js';

const { path, lane }: Setup = workerData;
const connection = open();

parentPort?.on('message', (request: Request) => {
  if (request === 'close') {
    connection.close();
    return parentPort?.close();
  }
  parentPort?.postMessage(
    'script' in request ? connection.transact(request.script) : connection.run(...request),
  );
});
parentPort?.postMessage('open');

function open(): SqliteConnection {
  try {
    return new SqliteConnection(path, lane);
  } catch (error) {
    // The driver's own error class loses its message on the way out of a thread.
    throw new Error(`Cannot open ${path}: ${String(error)}`, { cause: error });
  }
}
