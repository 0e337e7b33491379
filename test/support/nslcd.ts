import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { atEnd, tempFolder } from './cleanup.js';
import { launch, succeed, whileRunning } from './processes.js';

/** Installing these would change how people sign in to this machine, so they are only unpacked. */
const PACKAGES = ['nslcd', 'libnss-ldapd', 'libpam-ldapd'];

async function unpack(cwd) {
  await succeed('apt-get', ['download', ...PACKAGES], { cwd, env: process.env });
  for (const file of readdirSync(cwd)) await succeed('dpkg', ['-x', file, '.'], { cwd });
  const nssModule = readdirSync(cwd, { recursive: true }).find((path) =>
    path.endsWith('/libnss_ldap.so.2'),
  );
  return { daemon: join(cwd, 'usr/sbin/nslcd'), libraries: join(cwd, dirname(nssModule)) };
}

/**
 * Debian's nslcd with this configuration. The paths of its files and its socket are compiled in, so
 * it gets an /etc and a /run of its own, by mounts that need no root and that nothing else sees.
 * Resolves to a function that runs a command with the same mounts, where the PAM service is `login`.
 */
export async function startNslcd(config) {
  const { daemon, libraries } = await unpack(tempFolder());
  const folder = tempFolder();
  const pamModule = join(libraries, 'security/pam_ldap.so');
  const files = {
    'nslcd.conf': config,
    'nsswitch.conf': 'passwd: files ldap\ngroup: files ldap\nshadow: files ldap\n',
    'pam.d/login': `auth required ${pamModule}
account required pam_unix.so
account required ${pamModule}
`,
  };
  for (const path of ['etc/pam.d', 'run/nslcd']) mkdirSync(join(folder, path), { recursive: true });
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(folder, 'etc', name), text, { mode: 0o600 });

  const script = 'mount -n --bind run /run && mount -n --bind etc /etc && exec "$@"';
  const inside = (command, input) =>
    launch('unshare', ['--map-root-user', '--mount', 'sh', '-c', script, 'sh', ...command], {
      cwd: folder,
      env: { LD_LIBRARY_PATH: libraries },
      input,
    });
  const run = inside([daemon, '--debug']);
  atEnd(() => run.stop('SIGKILL'));
  await whileRunning(run, 'nslcd to start', () => run.stderr.includes('accepting connections'));
  return (command, input) => inside(command, input).ended;
}
