import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { startServer } from '../support/server.js';

/** The record of migrations and SQLite's search index are made anew by a restore. */
const DERIVED = /^(?:migrations$|sqlite_|user_search)/;

test('every table is backed up or declared short-lived', async () => {
  const { database, command } = await startServer();
  const file = join(tempFolder(), 'backup');
  await command(['backup', file]);
  const { tables, omitted } = JSON.parse(readFileSync(file, 'utf8').split('\n')[0]);
  const rows = await database.query(
    database.path ? "SELECT name FROM sqlite_master WHERE type = 'table'" : 'SHOW TABLES',
  );
  const stored = rows.flatMap(Object.values).filter((name) => !DERIVED.test(name));
  expect([...tables, ...omitted].toSorted()).toEqual(stored.toSorted());
  expect(omitted).toContain('sessions');
});
