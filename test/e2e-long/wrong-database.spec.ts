import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { newDatabase } from '../support/database.js';
import { rolebook } from '../support/server.js';

const EARLIER = 'test/fixtures/version-1.backup';
const DRY_RUN = ['import', resolve('test/fixtures/team.htpasswd'), '--dry-run'];

const run = (database, args, env = {}) =>
  rolebook(args, { DATABASE_URL: database.url, PORT: '0', ...env }).ended;
const refusal = (cause) => ({ code: 1, stdout: '', stderr: expect.stringContaining(cause) });

async function databaseWith(...statements) {
  const database = await newDatabase();
  if (database.path) {
    mkdirSync(dirname(database.path));
    writeFileSync(database.path, '');
  }
  for (const sql of statements) await database.query(sql);
  return database;
}

/** For SQLite, every byte of every file, which covers the journal mode. */
async function stateOf({ path, query }) {
  if (!path) return query('SHOW TABLES');
  const folder = dirname(path);
  return readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);
}

function earlierBackup() {
  const file = join(tempFolder(), 'earlier.backup');
  copyFileSync(EARLIER, file);
  return file;
}

test.each([
  ['an empty database', []],
  ['a database with unrelated tables', ['CREATE TABLE posts (id INT)']],
])('backup, export, reset-admin and a dry run leave %s as it is', async (_name, statements) => {
  const database = await databaseWith(...statements);
  const before = await stateOf(database);
  const file = earlierBackup();
  for (const args of [['backup', file], ['export'], ['reset-admin']]) {
    expect(await run(database, args)).toMatchObject(refusal('holds no Rolebook directory'));
  }
  expect((await run(database, DRY_RUN)).stdout).toContain('nothing written: 4 created');
  expect(await stateOf(database)).toEqual(before);
  expect(readFileSync(file)).toEqual(readFileSync(EARLIER));
});

test.each([
  ['users', ['CREATE TABLE users (id INT)']],
  ['migrations', ['CREATE TABLE migrations (id INT, migration TEXT, batch INT)']],
  [
    'migrations',
    [
      'CREATE TABLE migrations (id INT, timestamp BIGINT, name TEXT)',
      "INSERT INTO migrations VALUES (1, 1600000000000, 'CreateShop1600000000000')",
    ],
  ],
])(
  "another program's %s table is refused, with nothing changed (%#)",
  async (table, statements) => {
    const database = await databaseWith(...statements);
    const before = await stateOf(database);
    for (const args of [['backup', 'out'], DRY_RUN, ['serve']]) {
      expect(await run(database, args)).toMatchObject(
        refusal(`"${table}" table that Rolebook did not make`),
      );
    }
    expect(await stateOf(database)).toEqual(before);
  },
);

test('a dry run before the first start leaves no file anywhere', async () => {
  const folder = tempFolder();
  const { code, stdout } = await rolebook(DRY_RUN, { TMPDIR: folder }, { cwd: folder }).ended;
  expect([code, stdout]).toEqual([0, expect.stringContaining('nothing written: 4 created')]);
  expect(readdirSync(folder)).toEqual([]);
});

test('a directory with no users does not replace an earlier backup', async () => {
  const database = await newDatabase();
  const needsRoles = resolve('test/fixtures/staff.csv');
  expect((await run(database, ['import', needsRoles])).code).toBe(1);
  const file = earlierBackup();
  expect(await run(database, ['backup', file])).toMatchObject(refusal('has no users'));
  expect(readFileSync(file)).toEqual(readFileSync(EARLIER));
  expect((await run(database, ['backup', 'new'])).stdout).toContain('Saved 0 users');
});
