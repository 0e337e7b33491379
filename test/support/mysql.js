import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { installFromCondaForge } from './conda.js';
import { freePort, launch, listening, succeed } from './processes.js';

const NO_FSYNC = [
  '--innodb-flush-log-at-trx-commit=2',
  '--innodb-flush-method=nosync',
  '--sync-binlog=0',
  // The prefix makes an option one that other versions ignore.
  '--loose-skip-sync-frm',
];

/** Debian has no MySQL. Before version 8, conda-forge had the server in the package `mysql`. */
const packageOf = (version) => `${version.startsWith('5.') ? 'mysql' : 'mysql-server'}=${version}`;

/** A throwaway MySQL on a free port of loopback. It makes its own certificate and RSA key. */
export async function startMysql(version = '8.4.2') {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-mysql-'));
  const mysqld = join(await installFromCondaForge(packageOf(version), folder), 'mysqld');
  const options = [
    '--no-defaults',
    `--datadir=${folder}/data`,
    `--user=${userInfo().username}`,
    '--secure-file-priv=NULL',
    '--loose-mysqlx=OFF',
    ...NO_FSYNC,
  ];
  await succeed(mysqld, [...options, '--initialize-insecure']);
  const port = await freePort();
  const network = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
  const mysql = {
    port,
    url: `mysql://root@127.0.0.1:${port}`,
    async start() {
      mysql.run = launch(mysqld, [...options, ...network]);
      await listening(mysql.run, port);
    },
    async remove() {
      await mysql.run.stop('SIGKILL');
      rmSync(folder, { recursive: true });
    },
  };
  await mysql.start();
  return mysql;
}
