import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const BIN = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.rolebook);

/** The command as it is shipped. */
export const BUILT_PROGRAM = [process.execPath, BIN];

/** The command as bundle-setup.js has left it in the folder. */
export function bundledProgram(folder) {
  return [process.execPath, resolve('test/support/run-bundle.cjs'), folder];
}
