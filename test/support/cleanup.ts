import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const tasks = [];

/** Runs the task after the present file's tests, the last one added first. */
export function atEnd(task) {
  tasks.unshift(task);
}

export async function cleanUp() {
  for (const task of tasks.splice(0)) await task();
}

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
