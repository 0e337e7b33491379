import { spawn } from 'node:child_process';
import { once } from 'node:events';
import mysql from 'mysql2/promise';

/** Takes the write lock as another instance would, and gives a way to let go of it. */
export async function takeWriteLock(database) {
  if (!database.path) {
    const connection = await mysql.createConnection(database.url);
    await connection.query('BEGIN');
    await connection.query('SELECT * FROM counters FOR UPDATE');
    return () => connection.end();
  }
  const program = `
    const { loadBinding } = require('./dist/libs/database/src/sqlite/binding.js');
    const db = new (loadBinding())(process.argv[1]).exec('BEGIN IMMEDIATE');
    console.log('locked');
    process.stdin.resume().on('end', () => db.close());`;
  const child = spawn(process.execPath, ['-e', program, database.path]);
  await once(child.stdout, 'data');
  return () => (child.stdin.end(), once(child, 'close'));
}
