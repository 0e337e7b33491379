import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launch, listening } from '../test/support/processes.js';

export const folder = mkdtempSync(join(tmpdir(), 'rolebook-bench-'));
// nginx's workers may run as another user.
chmodSync(folder, 0o755);

const endings = [() => rmSync(folder, { recursive: true })];

export function atEnd(task) {
  endings.unshift(task);
}

let cleaning;

/** A second caller waits for the first, so that neither ends the process halfway through. */
export function cleanUp() {
  return (cleaning ??= runEndings());
}

async function runEndings() {
  while (endings.length > 0) await endings.shift()();
}

export async function serve(port, command, args, env) {
  const run = launch(command, args, { cwd: folder, env });
  atEnd(() => run.stop());
  await listening(run, port);
  // A flood's log would otherwise pile up in this process.
  run.child.stderr.removeAllListeners('data').resume();
  return { url: `http://127.0.0.1:${port}`, pid: run.child.pid, stop: run.stop };
}
