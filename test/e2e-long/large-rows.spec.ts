import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { rolebook } from '../support/server.js';

const MIB = 1024 * 1024;
const FIRST_ID = 1000;

const linesIn = (path) => readFileSync(path, 'utf8').trimEnd().split('\n');
const digest = (text) => createHash('sha256').update(text).digest('hex');

/** Edits to a role with 600 permissions: each event holds the old list and the new one. */
function roleEdits(count) {
  const permissions = times(600, (n) => `reports:région-${n}:quarterly:read`);
  return times(count, (n) => {
    const changes = { permissions: { from: permissions, to: [...permissions, `edit:${n}`] } };
    const event = [1, 'admin', 'role.updated', 'role', 4, 'LEAD', null, ',4,'];
    return [FIRST_ID + n, Date.now(), ...event, JSON.stringify(changes)];
  });
}

/** Version 0.1 put 500 rows on a line, however long they were. */
function backupWith(events) {
  const counters = [['audit_events', FIRST_ID + events.length]];
  const body = [
    ...linesIn('test/fixtures/version-1.backup').slice(0, -1),
    JSON.stringify({ table: 'counters', rows: counters }),
    JSON.stringify({ table: 'audit_events', rows: events.slice(0, 500) }),
    JSON.stringify({ table: 'audit_events', rows: events.slice(500) }),
    '',
  ].join('\n');
  return `${body}${JSON.stringify({ sha256: digest(body) })}\n`;
}

test("a backup line larger than MariaDB's packet restores, and is saved again as short ones", async () => {
  const [first, second] = ['first', 'second'].map((name) => join(tempFolder(), name));
  const events = roleEdits(520);
  writeFileSync(first, backupWith(events));
  const longestLine = (path) => Math.max(...linesIn(path).map((line) => Buffer.byteLength(line)));
  expect(longestLine(first)).toBeGreaterThan(16 * MIB);

  const env = { DATABASE_URL: (await newDatabase()).url };
  expect(await rolebook(['restore', first], env).ended).toMatchObject({ code: 0, stderr: '' });
  expect(await rolebook(['backup', second], env).ended).toMatchObject({ code: 0, stderr: '' });
  expect(longestLine(second)).toBeLessThan(1.2 * MIB);
  const saved = linesIn(second)
    .map((line) => JSON.parse(line))
    .flatMap(({ table, rows }) => (table === 'audit_events' ? rows : []))
    .filter(([id]) => id >= FIRST_ID && id < FIRST_ID + events.length);
  const digests = (rows) => rows.map((row) => digest(JSON.stringify(row)));
  expect(digests(saved)).toEqual(digests(events));
});
