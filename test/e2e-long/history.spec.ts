import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { HOUR } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { newDatabase } from '../support/database.js';
import { until } from '../support/processes.js';
import { releasedDatabase, releasedFile, RELEASES } from '../support/release.js';
import { rolebook, startServer } from '../support/server.js';

const DAY = 24 * HOUR;

const holders = async (admin, role, at) =>
  (await admin.read(`/access?role=${role}&at=${at}`)).map(({ user }) => user.username);
const beginningOf = async (admin) =>
  /at (\S+Z)/.exec((await admin.get('/access?role=USER&at=2000-01-01')).body.detail)[1];

async function restored(file) {
  const database = await newDatabase();
  expect((await rolebook(['restore', file], { DATABASE_URL: database.url }).ended).code).toBe(0);
  return database;
}

test.each([
  ['upgrade', releasedDatabase],
  ['restore of an older backup', () => restored(releasedFile(RELEASES[0], 'directory.backup'))],
])('the history begins at the %s, and a backup carries it', async (_what, open) => {
  const started = new Date().toISOString();
  const { admin, command } = await startServer({}, { database: await open() });
  const beginning = await beginningOf(admin);
  expect(beginning > started).toBe(true);
  const [{ user }] = await admin.read('/access?role=LEAD');
  await admin.delete(`/users/${user.id}`);
  const file = join(tempFolder(), 'backup');
  await command(['backup', file]);
  const copy = (await startServer({}, { database: await restored(file) })).admin;
  for (const client of [admin, copy]) {
    expect(await beginningOf(client)).toBe(beginning);
    expect(await holders(client, 'LEAD', beginning)).toContain(user.username);
    expect(await holders(client, 'LEAD', new Date().toISOString())).not.toContain(user.username);
  }
});

test('the retention bounds the history, and a longer one later does not bring it back', async () => {
  const clock = newClock();
  const first = await startServer(clock.settings);
  const { admin, database } = first;
  const marks = [];
  for (const username of ['early', 'late']) {
    const { id } = await admin.create('/users', { username });
    await clock.advance(2 * DAY, first);
    marks.push(await clock.mark());
    await admin.delete(`/users/${id}`);
  }
  await clock.advance(DAY / 2, first);
  const bounded = await startServer({ ...clock.settings, AUDIT_RETENTION_DAYS: '1' }, { database });
  await until(
    'the sweep',
    async () => (await database.query('SELECT id FROM past_users')).length === 1,
  );
  for (const client of [bounded.admin, admin])
    expect([
      await client.status(`/access?role=USER&at=${marks[0]}`),
      await holders(client, 'USER', marks[1]),
    ]).toEqual([400, ['late']]);
});
