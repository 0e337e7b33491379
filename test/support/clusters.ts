import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { atEnd, tempFolder } from './cleanup.js';
import { times } from './client.js';
import { installMariadb, NO_FSYNC } from './mariadb.js';
import { freePort, launch, listening, until, whileRunning } from './processes.js';
import { recipe } from './proxies.js';

const SMALL = [
  '--innodb-buffer-pool-size=16M',
  '--innodb-log-file-size=8M',
  '--aria-pagecache-buffer-size=1M',
  '--key-buffer-size=1M',
  '--skip-name-resolve',
];

let nextPort = randomInt(20_000, 30_000);

/** A node binds its ports late, so they come from below the range that the kernel hands out. */
function lastingPort() {
  return until('a free port', () => {
    const port = nextPort++;
    const server = createServer().listen(port, '127.0.0.1');
    return once(server, 'listening').then(
      () => once(server.close(), 'close').then(() => port),
      () => false,
    );
  });
}

async function install(options, settings) {
  const node = await installMariadb([...SMALL, ...NO_FSYNC, ...options], {
    ...settings,
    port: await lastingPort(),
  });
  atEnd(() => node.remove());
  /** Runs one statement or several, as root. */
  const query = async (sql) => {
    const connection = await mysql.createConnection({ uri: node.url, multipleStatements: true });
    return (await connection.query(sql).finally(() => connection.end()))[0];
  };
  const status = async (name) => (await query(`SHOW GLOBAL STATUS LIKE '${name}'`))[0].Value;
  return Object.assign(node, { query, status });
}

/** The database and the users that the manual asks for. */
function createUsers(node) {
  const rolebook = recipe('configuration.md', 'The database', {}, 'sql');
  const haproxy = recipe('operations.md', 'HAProxy', { '192.0.2.10': '127.0.0.1' }, 'sql');
  return node.query(rolebook + haproxy);
}

export const databaseAt = ({ port }) => ({
  url: `mysql://rolebook:secret@127.0.0.1:${port}/rolebook`,
});

/** With the manual's database and users, and a limit, since only one set at start can be changed. */
export async function startPrimary() {
  const primary = await install([
    '--server-id=1',
    '--log-bin=binlog',
    '--max-user-connections=100',
  ]);
  await primary.start();
  await createUsers(primary);
  return primary;
}

export async function startReplica(primary) {
  const replica = await install(['--server-id=2', '--read-only']);
  await replica.start();
  await replica.query(`CHANGE MASTER TO MASTER_HOST = '127.0.0.1', MASTER_PORT = ${primary.port},
    MASTER_USER = 'root', MASTER_USE_GTID = slave_pos; START SLAVE`);
  return replica;
}

export const synced = (node) =>
  whileRunning(node.run, 'the node to be in step', () =>
    node.status('wsrep_local_state_comment').then(
      (state) => state === 'Synced',
      () => false,
    ),
  );

/** Three nodes with the manual's options, which differ by port since they share an address. */
export async function startGalera() {
  const addresses = () => Promise.all(times(3, async () => `127.0.0.1:${await lastingPort()}`));
  const [group, increments, snapshots] = await Promise.all(times(3, addresses));
  // Under root, the rsync that receives a snapshot could not write to the data folder.
  const user = userInfo().uid === 0 ? 'nobody' : undefined;
  const nodes = [];
  for (const [n, address] of group.entries()) {
    const optionFile = recipe('operations.md', 'Galera', {
      '192.0.2.11,192.0.2.12,192.0.2.13': group.join(),
      '192.0.2.11': address,
    });
    const provider = [
      `gmcast.listen_addr=tcp://${address}`,
      `ist.recv_addr=${increments[n]}`,
      `ist.recv_bind=${increments[n]}`,
      'gcache.size=8M',
    ];
    const options = [
      `--wsrep-provider-options=${provider.join(';')}`,
      `--wsrep-sst-receive-address=${snapshots[n]}`,
      `--wsrep-node-name=db${n + 1}`,
    ];
    const node = await install(options, { user, optionFile });
    await node.start(...(n === 0 ? ['--wsrep-new-cluster'] : []));
    nodes.push(node);
    for (const member of nodes) await synced(member);
  }
  await createUsers(nodes[0]);
  return nodes;
}

export async function startHaproxy(nodes) {
  const folder = tempFolder();
  const port = await freePort();
  const [script, file] = [join(folder, 'database-ready'), join(folder, 'haproxy.cfg')];
  writeFileSync(script, recipe('operations.md', 'HAProxy', {}, 'sh'), { mode: 0o755 });
  const config = recipe('operations.md', 'HAProxy', {
    '/usr/local/bin/database-ready': script,
    '192.0.2.10:3306': `127.0.0.1:${port}`,
    ...Object.fromEntries(
      nodes.map((node, n) => [`192.0.2.1${n + 1}:3306`, `127.0.0.1:${node.port}`]),
    ),
  });
  writeFileSync(file, config.replaceAll(/^.*192\.0\.2\..*\n/gm, ''));
  const run = launch('haproxy', ['-db', '-f', file]);
  atEnd(() => run.stop());
  await listening(run, port);
  /** Resolves when HAProxy next says so of a server, as in `db1 is DOWN`. */
  const reports = (news) => {
    const seen = run.stderr.length;
    return until(news, () => run.stderr.includes(`database/${news}`, seen));
  };
  return { port, reports };
}

/** The manual's statements for the primary and for the replica. */
export function switchoverSteps() {
  const [, section] = readFileSync('docs/operations.md', 'utf8').split(
    '# Switching to a replica\n',
  );
  const [demote, promote] = [...section.matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) => sql);
  return { demote, promote: (position) => promote.replace('0-1-42', position) };
}
