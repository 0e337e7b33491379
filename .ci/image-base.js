// A stand-in for Docker's `node:*-slim` image, made from the machine's apt source and this very Node.
import assert from 'node:assert/strict';
import { appendFileSync, cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { succeed } from '../test/support/processes.js';

export const NODE_UID = 1000;

const output = async (command, ...args) =>
  (await succeed(command, args, { env: process.env })).trim();

export const npmSetting = (name) => output('npm', 'config', 'get', name);

/** Returns a folder with a minimal Debian, this Node with its libraries and npm, and the user `node`. */
export async function makeBaseRoot(folder, suite) {
  const root = join(folder, 'base');
  await installDebian(root, suite);
  appendFileSync(`${root}/etc/passwd`, `node:x:${NODE_UID}:${NODE_UID}::/home/node:/bin/bash\n`);
  appendFileSync(`${root}/etc/group`, `node:x:${NODE_UID}:\n`);
  const nodeFolder = join(process.execPath, '../..');
  assert.doesNotMatch(nodeFolder, /^\/usr(\/local)?$/, 'This needs a Node in a folder of its own.');
  await output('cp', '-a', `${nodeFolder}/.`, `${root}/usr/local`);
  await configureNpm(root);
  return root;
}

async function installDebian(root, suite) {
  const sources = await output(
    'apt-get',
    'indextargets',
    '--no-release-info',
    '--format=$(REPO_URI)',
    `Release: ${suite}`,
    'Component: main',
  );
  const mirrors = sources.split('\n');
  const aptSettings = (await output('apt-config', 'dump')).match(/^Acquire::(Check-|http).*/gim);
  await output(
    'mmdebstrap',
    '--mode=root',
    '--variant=essential',
    '--include=libstdc++6',
    '--dpkgopt=force-unsafe-io',
    ...['Acquire::Retries "3";', ...(aptSettings ?? [])].map((line) => `--aptopt=${line}`),
    suite,
    root,
    // Other vendors' sources may have a suite of the same name.
    mirrors.find((address) => /\/debian\/?$/.test(address)) ?? mirrors[0],
  );
}

/** The build takes packages from the machine's cache, and the rest from the machine's registry. */
async function configureNpm(root) {
  const settings = [
    `registry=${await npmSetting('registry')}`,
    'prefer-offline=true',
    'audit=false',
    'update-notifier=false',
  ];
  const cafile = await npmSetting('cafile');
  const authorities = cafile === 'null' ? process.env.NODE_EXTRA_CA_CERTS : cafile;
  if (authorities) {
    cpSync(authorities, `${root}/etc/npm-authorities.pem`, { dereference: true });
    settings.push('cafile=/etc/npm-authorities.pem');
  }
  mkdirSync(`${root}/root/.npm`);
  writeFileSync(`${root}/root/.npmrc`, settings.join('\n'));
}
