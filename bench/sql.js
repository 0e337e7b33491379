import mysql from 'mysql2/promise';
import { loadBinding } from '../dist/libs/database/src/sqlite/binding.js';

/** Behind the server's back. */
export async function runSql(databaseUrl, sql) {
  if (databaseUrl.startsWith('sqlite:')) {
    new (loadBinding())(databaseUrl.slice('sqlite:'.length)).exec(sql).close();
  } else {
    const connection = await mysql.createConnection(databaseUrl);
    await connection.query(sql).finally(() => connection.end());
  }
}

export async function readSql(databaseUrl, sql) {
  if (databaseUrl.startsWith('sqlite:')) {
    const database = new (loadBinding())(databaseUrl.slice('sqlite:'.length));
    const rows = database.prepare(sql).all();
    database.close();
    return rows;
  }
  const connection = await mysql.createConnection(databaseUrl);
  const [rows] = await connection.query(sql).finally(() => connection.end());
  return rows;
}
