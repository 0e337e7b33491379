import { fork } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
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

export function sqliteAt(path) {
  const query = (sql) => (querySqlite ??= startSqliteProcess())(path, sql);
  return { url: `sqlite:${path}`, path, query };
}

let querySqlite;

/** The driver runs in a process of its own: loaded once for each test file, it would break. */
function startSqliteProcess() {
  const child = fork('test/support/sqlite-process.js', { execArgv: [] });
  atEnd(() => {
    querySqlite = undefined;
    child.kill();
  });
  const answers = new EventEmitter();
  child.on('message', (answer) => answers.emit(answer.id, answer));
  return async (path, sql) => {
    const id = randomUUID();
    child.send({ id, path, sql });
    const [{ result, error }] = await once(answers, id);
    if (error) throw new Error(error);
    return result;
  };
}

async function queryMysql(url, sql) {
  const { default: mysql } = await import('mysql2/promise');
  const connection = await mysql.createConnection(url);
  try {
    return (await connection.query(sql))[0];
  } finally {
    await connection.end();
  }
}
