import { connect, type Socket } from 'node:net';
import type { MysqlLocation } from '@rolebook/settings';
import { createPool, type Pool, type PoolOptions, type QueryError } from 'mysql2';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { MysqlDriver } from 'typeorm/driver/mysql/MysqlDriver.js';
import { type Lane, LOCK_WAIT_SECONDS, SIDE_WRITERS } from '../lane.js';
import { connectionFailureOf } from './mysql.errors.js';
import { DeadlineQueryRunner } from './mysql.query-runner.js';

const POOL_SIZES: Record<Lane, number> = { reader: 8, scanner: 4, writer: 1 + SIDE_WRITERS };

/** What the code relies on, whatever the server's defaults are. */
const SESSION_SETUP = [
  `SET SESSION sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', autocommit = 1,
    innodb_lock_wait_timeout = ${LOCK_WAIT_SECONDS}, lock_wait_timeout = ${LOCK_WAIT_SECONDS},
    group_concat_max_len = 1048576, max_sort_length = 3072`,
  'SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ',
  // A Galera node then applies what the cluster has committed before it runs a statement.
  'SET SESSION wsrep_sync_wait = 7',
];
/** What a server that is built without Galera says to the last of those. */
const UNKNOWN_VARIABLE = 1193;

export function openMysql(
  location: MysqlLocation,
  lane: Lane,
  schema: Pick<DataSourceOptions, 'entities' | 'migrations'>,
): Promise<DataSource> {
  const { host, port, username, password, database } = location;
  const source = new DataSource({
    ...schema,
    type: 'mysql',
    driver: { createPool: createConfiguredPool },
    host,
    port,
    username,
    password,
    database,
    charset: 'utf8mb4_bin',
    bigNumberStrings: false,
    connectTimeout: 3000,
    trace: false,
    poolSize: POOL_SIZES[lane],
    extra: {
      queueLimit: 10_000,
      maxPreparedStatements: 100,
      gracefulEnd: true,
      allowPublicKeyRetrieval: location.acceptsServerKey ?? false,
      ...tlsOptions(location),
    },
  });
  const { driver } = source;
  if (driver instanceof MysqlDriver) {
    driver.createQueryRunner = (): DeadlineQueryRunner => new DeadlineQueryRunner(driver, lane);
  }
  return source.initialize().catch(async (error: QueryError) => {
    // TypeORM leaves its pool open if the first statement fails, and the process would never end.
    if (driver instanceof MysqlDriver && driver.pool) await driver.disconnect().catch(() => {});
    // The driver's errors have a code. TypeORM's own, such as for a faulty entity, have none.
    throw error.code === undefined ? error : connectionFailureOf(error);
  });
}

function createConfiguredPool(options: PoolOptions): Pool {
  return createPool(options).on('connection', (connection) => {
    for (const sql of SESSION_SETUP) {
      connection.query(sql, (error) => {
        if (error && error.errno !== UNKNOWN_VARIABLE) connection.destroy();
      });
    }
  });
}

function tlsOptions({ host, port, tls }: MysqlLocation): Pick<PoolOptions, 'ssl' | 'stream'> {
  if (!tls) return {};
  return {
    ssl: {
      ca: tls.authorities,
      rejectUnauthorized: tls.verify !== 'nothing',
      verifyIdentity: tls.verify === 'identity',
    },
    // The driver does not tell Node a host that is an IP address. Node then checks the certificate
    // against the socket's `_host`, which only a DNS lookup sets, or else against "localhost".
    stream: (): Socket =>
      Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host }),
  };
}
