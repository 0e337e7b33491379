import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { newDatabase } from '../support/database.js';
import { startMariadb } from '../support/mariadb.js';
import { rolebook, startServer } from '../support/server.js';

test("the manual's GRANT is enough to migrate, restore, serve and run every command", async () => {
  const mariadb = await startMariadb();
  atEnd(() => mariadb.remove());
  const root = await newDatabase('mysql', mariadb.url);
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
