import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort, launch, listening, succeed } from './processes.js';

/** Commits still reach the kernel, so they outlive a killed server, but no one waits for the disk. */
export const NO_FSYNC = [
  '--innodb-flush-log-at-trx-commit=2',
  '--innodb-flush-method=nosync',
  '--debug-no-sync',
];

/** A throwaway MariaDB on a free port of loopback. */
export async function startMariadb(extraOptions = []) {
  const mariadb = await installMariadb(extraOptions);
  await mariadb.start();
  return mariadb;
}

/** One that has yet to start. `optionFile` is the text of its only option file. */
export async function installMariadb(
  extraOptions = [],
  { user = userInfo().username, optionFile = '', port = 0 } = {},
) {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-mariadb-'));
  if (user !== userInfo().username) {
    await succeed('chown', [user, folder]);
  }
  writeFileSync(`${folder}/my.cnf`, optionFile);
  port ||= await freePort();
  const options = [`--datadir=${folder}/data`, `--user=${user}`];
  await succeed('mariadb-install-db', [
    '--no-defaults',
    ...options,
    ...extraOptions.filter((option) => /^--(innodb|debug)/.test(option)),
    '--auth-root-authentication-method=normal',
    '--skip-test-db',
  ]);
  const mariadb = {
    port,
    url: `mysql://root@127.0.0.1:${port}`,
    async start(...startOptions) {
      const network = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
      const all = [...options, ...network, ...extraOptions, ...startOptions];
      mariadb.run = launch('mariadbd', [`--defaults-file=${folder}/my.cnf`, ...all]);
      await listening(mariadb.run, port);
    },
    async remove() {
      await mariadb.run?.stop('SIGKILL');
      rmSync(folder, { recursive: true });
    },
  };
  return mariadb;
}
