import { cpSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { atEnd } from '../support/cleanup.js';
import { Client } from '../support/client.js';
import {
  copyWorkingTree,
  expectWorkingInstall,
  INSTALL_MS,
  versionIn,
} from '../support/packaging.js';
import { launch, succeed, whileRunning } from '../support/processes.js';

/** The state that `npm ci` leaves, taken from this checkout to spare an install and a build. */
async function installedCheckout() {
  const folder = await copyWorkingTree();
  cpSync('dist', join(folder, 'dist'), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return folder;
}

test('npm start serves with no setting but the port, and prints a password that works', async () => {
  const options = { cwd: await installedCheckout(), env: { PORT: '0' }, detached: true };
  const run = launch('npm', ['start'], options);
  atEnd(() => {
    if (run.code === undefined) process.kill(-run.child.pid);
    return run.ended;
  });
  const printed = (pattern) => whileRunning(run, pattern, () => pattern.exec(run.stdout)?.[1]);
  const client = new Client(await printed(/listening on (\S+)\n/));
  expect(await client.as('admin', await printed(/Password: (\S+)\n/)).status('/me')).toBe(200);
});

test(
  'the package from npm pack serves the API and the pages, and explains a missing SQLite binary',
  async () => {
    const cwd = await installedCheckout();
    await succeed('npm', ['pack'], { cwd, env: process.env });
    await expectWorkingInstall(join(cwd, `rolebook-${versionIn('.')}.tgz`));
  },
  INSTALL_MS,
);
