import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { atEnd, tempFolder } from './cleanup.js';

/** The MariaDB or MySQL that all suites of this Jest project use. */
const SHARED_SERVER = process.env[globalThis.SERVER_VARIABLE ?? 'TEST_DATABASE_URL'];

/** An empty database of the suite's kind, with a way to look into it behind the server's back. */
export async function newDatabase(dialect = globalThis.DIALECT, serverUrl = SHARED_SERVER) {
  if (dialect === 'sqlite') return sqliteAt(join(tempFolder(), 'data', 'rolebook.db'));
  const name = `rolebook_test_${randomBytes(6).toString('hex')}`;
  const root = new URL('/', serverUrl).href;
  await queryMysql(root, `CREATE DATABASE ${name}`);
  if (serverUrl === SHARED_SERVER) atEnd(() => queryMysql(root, `DROP DATABASE ${name}`));
  return { url: root + name, query: (sql) => queryMysql(root + name, sql) };
}

/** The driver runs in a process of its own: loaded once for each test file, it would break. */
export function sqliteAt(path) {
  const script = `
    const { loadBinding } = require('./dist/libs/database/src/sqlite/binding.js');
    const db = new (loadBinding())(process.argv[1]);
    db.pragma('foreign_keys = ON');
    const statement = db.prepare(process.argv[2]);
    console.log(JSON.stringify(statement.reader ? statement.all() : statement.run()));
    db.close();`;
  const options = { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e9 } as const;
  const query = async (sql) =>
    JSON.parse(execFileSync(process.execPath, ['-e', script, path, sql], options));
  return { url: `sqlite:${path}`, path, query };
}

async function queryMysql(url, sql) {
  const connection = await mysql.createConnection(url);
  try {
    return (await connection.query(sql))[0];
  } finally {
    await connection.end();
  }
}
