import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIGRATIONS } from '@rolebook/database';
import { tempFolder } from '../support/cleanup.js';
import { releasedDatabase } from '../support/release.js';
import { rolebook, startServer } from '../support/server.js';

const ALL = MIGRATIONS.map(({ name }) => name);

async function backupHeaderOf({ url }) {
  const file = join(tempFolder(), 'backup');
  await rolebook(['backup', file], { DATABASE_URL: url }).ended;
  return JSON.parse(readFileSync(file, 'utf8').split('\n')[0]);
}

test('a database that has its first migration recorded twice gets all later ones', async () => {
  const database = await releasedDatabase();
  await database.query(
    'INSERT INTO migrations (timestamp, name) SELECT timestamp, name FROM migrations',
  );
  expect(await backupHeaderOf(database)).toMatchObject({ version: 1, migrations: [ALL[0]] });

  await startServer({}, { database });
  const record = await database.query('SELECT name FROM migrations ORDER BY timestamp');
  expect(record.map(({ name }) => name)).toEqual([ALL[0], ...ALL]);
  expect((await backupHeaderOf(database)).migrations).toEqual(ALL);
});
