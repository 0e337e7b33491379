import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort, launch, listening, succeed } from './processes.js';

/** A throwaway MariaDB on a free port of loopback. */
export async function startMariadb(extraOptions = []) {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-mariadb-'));
  const port = await freePort();
  const options = ['--no-defaults', `--datadir=${folder}/data`, `--user=${userInfo().username}`];
  await succeed('mariadb-install-db', [
    ...options,
    '--auth-root-authentication-method=normal',
    '--skip-test-db',
  ]);
  const mariadb = {
    url: `mysql://root@127.0.0.1:${port}`,
    async start() {
      const network = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
      mariadb.run = launch('mariadbd', [...options, ...network, ...extraOptions]);
      await listening(mariadb.run, port);
    },
    async remove() {
      await mariadb.run.stop('SIGKILL');
      rmSync(folder, { recursive: true });
    },
  };
  await mariadb.start();
  return mariadb;
}
