import { join } from 'node:path';
import { succeed } from './processes.js';

/** Installs a package of conda-forge, such as `traefik=3.7.1`. Returns the folder of its programs. */
export async function installFromCondaForge(spec, folder) {
  const prefix = join(folder, 'conda');
  const channel = ['--override-channels', '--channel=conda-forge'];
  await succeed('micromamba', ['create', '--yes', '--quiet', '-p', prefix, ...channel, spec], {
    env: process.env,
  });
  return join(prefix, 'bin');
}
