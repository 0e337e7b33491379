import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const tasks = [];

/** Runs the task after the present file's tests, the last one added first. */
export function atEnd(task) {
  tasks.unshift(task);
}

/** A task that throws fails the file, once the others have run. */
export async function cleanUp() {
  const errors = [];
  for (const task of tasks.splice(0)) {
    try {
      await task();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
