import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { newDatabase } from '../support/database.js';
import { NO_FSYNC, startMariadb } from '../support/mariadb.js';
import { rolebook, startServer } from '../support/server.js';

let mariadb, root;
beforeAll(async () => {
  mariadb = await startMariadb([...NO_FSYNC, '--plugin-load-add=auth_ed25519']);
  atEnd(() => mariadb.remove());
  root = await newDatabase('mysql', mariadb.url);
});

test("the manual's GRANT is enough to migrate, restore, serve and run every command", async () => {
  const [, recipe] = /```sql\n(.*?);\n```/s.exec(readFileSync('docs/configuration.md', 'utf8'));
  for (const statement of recipe.split(';')) await root.query(statement);
  const url = `${mariadb.url.replace('root@', 'rolebook:secret@')}/rolebook`;

  const restore = ['restore', resolve('test/fixtures/version-1.backup')];
  const succeeded = { code: 0, stderr: '' };
  expect(await rolebook(restore, { DATABASE_URL: url }).ended).toMatchObject(succeeded);
  const { admin, command } = await startServer({}, { database: { url } });
  const { path, client } = await admin.enrol('ann');
  expect(await client.status('/auth/check')).toBe(200);
  expect((await admin.patch(path, { lastName: 'Lee' })).status).toBe(200);
  expect((await admin.delete(path)).status).toBe(204);
  for (const args of [
    ['import', resolve('test/fixtures/staff.csv'), '--create-roles'],
    ['export', '--hashes'],
    ['backup', join(tempFolder(), 'backup')],
    ['reset-admin'],
  ]) {
    expect(await command(args)).toMatchObject(succeeded);
  }
});

test.each([
  {
    user: 'expired',
    credential: "IDENTIFIED BY 'secret' PASSWORD EXPIRE",
    cause: /You must SET PASSWORD/,
  },
  {
    user: 'ed25519',
    credential: "IDENTIFIED VIA ed25519 USING PASSWORD('secret')",
    cause: /must use one of the authentication plugins/,
  },
])('the $user account is refused with the cause', async ({ user, credential, cause }) => {
  await root.query(`CREATE USER ${user}@localhost ${credential}`);
  await root.query(`GRANT ALL ON *.* TO ${user}@localhost`);
  const DATABASE_URL = root.url.replace('root@', `${user}:secret@`);
  const { stderr } = await rolebook(['export'], { DATABASE_URL }).ended;
  expect(stderr).toContain('The database refuses the connection.');
  expect(stderr).toMatch(cause);
});
