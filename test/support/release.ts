import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import mysql from 'mysql2/promise';
import { newDatabase } from './database.js';

/** The folders of test/fixtures that scripts/pin-release.js has written. */
export const RELEASES = ['release-0.1', 'release-0.2'];

export const releasedFile = (release, name) => resolve('test/fixtures', release, name);

/** A copy of the database as the release left it, of the suite's kind. */
export async function releasedDatabase(release = RELEASES[0]) {
  const database = await newDatabase();
  if (database.path) {
    mkdirSync(dirname(database.path), { recursive: true });
    writeFileSync(database.path, gunzipSync(readFileSync(releasedFile(release, 'sqlite.db.gz'))));
  } else {
    const connection = await mysql.createConnection({
      uri: database.url,
      multipleStatements: true,
    });
    const dump = readFileSync(releasedFile(release, 'mariadb.sql'), 'utf8');
    await connection.query(dump).finally(() => connection.end());
  }
  return database;
}
