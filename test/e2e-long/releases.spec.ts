import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { HAL, names } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { releasedDatabase, releasedFile, RELEASES } from '../support/release.js';
import { rolebook, startServer } from '../support/server.js';

describe.each(RELEASES)('%s', (release) => {
  const { token, cookies, answers } = JSON.parse(
    readFileSync(releasedFile(release, 'answers.json'), 'utf8'),
    // A template may gain variables.
    (key, value) =>
      key === 'href' && value.endsWith('}') ? expect.stringContaining(value.slice(0, -1)) : value,
  );

  /** Later releases may add fields and links, and must keep all the rest. */
  async function expectTheSameDirectory(database) {
    const { admin, anonymous } = await startServer(
      { PUBLIC_URL: 'https://id.example' },
      { database },
    );
    for (const [path, answer] of Object.entries(answers)) {
      expect([path, await admin.accepting(HAL).read(path)]).toMatchObject([path, answer]);
    }
    const statuses = await Promise.all([
      anonymous.bearing(token).status('/auth/check?permission=wiki:read'),
      anonymous.as('zoë 😀').status('/auth/check?role=LEAD'),
      anonymous.as('max@maßanfertigung.example').status('/me'),
      anonymous.as('admin\u200b').status('/me'),
      anonymous.as('STRASSE', 'harbour lights').status('/me'),
      anonymous.as('100234').status('/me'),
    ]);
    expect(statuses).toEqual([200, 200, 200, 200, 200, 401]);
    expect((await admin.create('/users', { username: 'next' })).id).toBe(8);
    expect(names(await admin.read('/users?q=inci'))).toEqual(['Max@Maßanfertigung.example']);
    await admin.create('/users', { email: 'max@massanfertigung.example' });
    return { admin, anonymous };
  }

  test('its database gives the same answers, and keeps its sessions', async () => {
    const database = await releasedDatabase(release);
    await database.query(
      `UPDATE sessions SET created_at = ${Date.now()}, last_used_at = ${Date.now()}`,
    );
    const { anonymous } = await expectTheSameDirectory(database);
    const session = anonymous.with({ cookie: cookies[globalThis.DIALECT] });
    expect((await session.read('/me')).id).toBe(2);
  });

  async function backUpUnmigrated() {
    const { url, query } = await releasedDatabase(release);
    const file = join(tempFolder(), 'backup');
    const migrations = await query('SELECT name FROM migrations');
    expect((await rolebook(['backup', file], { DATABASE_URL: url }).ended).stderr).toBe('');
    expect(await rolebook(['export'], { DATABASE_URL: url }).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('older version'),
    });
    expect(await query('SELECT name FROM migrations')).toEqual(migrations);
    const [header, ...lines] = readFileSync(file, 'utf8').split('\n');
    const released = readFileSync(releasedFile(release, 'directory.backup'), 'utf8').split('\n');
    expect([JSON.parse(header).version, lines.length]).toEqual([
      JSON.parse(released[0]).version,
      released.length - 1,
    ]);
    return file;
  }

  test.each([
    ['its own backup', () => releasedFile(release, 'directory.backup')],
    ["today's backup of its database, which migrates nothing,", backUpUnmigrated],
  ])('%s gives the same answers', async (_name, makeBackup) => {
    const database = await newDatabase();
    const backup = await makeBackup();
    const { code } = await rolebook(['restore', backup], { DATABASE_URL: database.url }).ended;
    expect(code).toBe(0);
    await expectTheSameDirectory(database);
  });
});
