// See docs/performance.md for the method. All load goes to loopback, for a fixed time.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import mysql from 'mysql2/promise';
import { startMariadb } from '../test/support/mariadb.js';
import { throughApplications } from './applications.js';
import * as compare from './comparisons.js';
import { planGrowth } from './config.js';
import { firstRequests } from './first-requests.js';
import { importBeside, reviewGrowth } from './history.js';
import { besideSlapd } from './ldap.js';
import { besideProvider } from './oidc.js';
import { ceiling as startCeiling } from './peers/index.js';
import { whole } from './report.js';
import { seededRolebook } from './rolebook.js';
import { scimGrowth } from './scim.js';
import { atEnd, cleanUp, folder } from './workspace.js';
import { creations } from './writes.js';

const { values } = parseArgs({
  options: {
    million: { type: 'boolean' },
    mariadb: { type: 'boolean' },
    baseline: { type: 'string' },
    only: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '1' },
  },
});
const options = { rounds: Number(values.rounds), seconds: Number(values.seconds) };
const name = values.mariadb ? 'MariaDB' : 'SQLite';

async function databaseMaker() {
  if (!values.mariadb) return (label) => `sqlite:${join(folder, `${label}.db`)}`;
  const mariadb = await startMariadb(['--innodb-buffer-pool-size=4G', '--innodb-log-file-size=1G']);
  atEnd(() => mariadb.remove());
  return async (label) => {
    const connection = await mysql.createConnection(mariadb.url);
    await connection.query(`CREATE DATABASE bench${label}`);
    await connection.end();
    return `${mariadb.url}/bench${label}`;
  };
}

process.once('SIGINT', () => cleanUp().finally(() => process.exit(130)));
try {
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}.`);
  const ceiling = await startCeiling();
  const newDatabase = await databaseMaker();
  const servers = [];
  for (const users of values.million ? [100_000, 1_000_000] : [100_000]) {
    process.stderr.write(`Seeding ${users} users\n`);
    servers.push(await seededRolebook(await newDatabase(users), users));
  }

  const [small] = servers;
  let other;
  const baseline = async () =>
    (other ??= await seededRolebook(await newDatabase('baseline'), small.users, values.baseline));
  const tables = {
    proxies: () => compare.besideProxies(name, small, ceiling, options),
    'better-auth': () => values.mariadb || compare.besideBetterAuth(small, options),
    baseline: async () =>
      values.baseline && compare.besideBaseline(name, small, await baseline(), options),
    first: () => firstRequests(name, small, options),
    growth: () =>
      values.million &&
      compare.growth(name, ...servers, { ...options, seconds: values.mariadb ? 2 : 1 }),
    async pressure() {
      for (const server of servers) await compare.underPressure(name, server, options);
    },
    applications: () => throughApplications(name, small, options),
    tokens: () => besideProvider(name, small, options),
    scim: () => scimGrowth(name, newDatabase, options),
    ldap: () => besideSlapd(name, small, options),
    history: () => reviewGrowth(name, servers, options),
    import: () => values.baseline && importBeside(name, values.baseline, newDatabase, options),
    config: () => planGrowth(name, newDatabase, options),
    command: compare.startOfTheCommand,
    // Last, since it adds users.
    writes: async () => creations(name, small, values.baseline && (await baseline()), options),
  };
  for (const table of values.only?.split(',') ?? Object.keys(tables)) {
    await tables[table]();
    process.stderr.write(`  the server's peak so far: ${whole(small.peakMegabytes())} MB\n`);
  }
  compare.resources(name, servers);
} finally {
  await cleanUp();
}
