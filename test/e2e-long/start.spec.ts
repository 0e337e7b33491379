import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { Client, PASSWORD } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { freePort, until, whileRunning } from '../support/processes.js';
import { rolebook, startServer } from '../support/server.js';

test('the first start prints a generated password and a request that works; the next does not', async () => {
  const first = await startServer({ ADMIN_PASSWORD: '' });
  const [, username, password, url] = await until('the greeting', () =>
    /curl -u (\w+):(\S+) (\S+)/.exec(first.run.stdout),
  );
  expect((await first.anonymous.as(username, password).read(url)).role.name).toBe('ADMIN');
  expect((await first.run.stop()).code).toBe(0);

  const second = await startServer({}, first);
  expect(second.run.stdout).not.toContain('Password');
  expect(await second.anonymous.as('admin', password).status('/me')).toBe(200);
  expect(await second.anonymous.as('admin', PASSWORD).status('/me')).toBe(401);
});

test('a person is sent to localhost, while scripts and proxies stay at the printed address', async () => {
  const { url, run, anonymous } = await startServer();
  const localhost = url.replace('127.0.0.1', 'localhost');
  expect(run.stdout).toMatch(/^Rolebook is listening on http:\/\/127\.0\.0\.1:\d+\n/);
  expect(run.stdout).toContain(`Open ${localhost} in a browser`);

  const browser = anonymous.accepting('text/html').with({
    'sec-fetch-site': 'none',
    'sec-fetch-mode': 'navigate',
    connection: 'keep-alive',
  });
  const nextOf = async (headers, path = '/') =>
    (await browser.with(headers).get(path)).headers.location;
  expect(await nextOf({})).toBe(`${localhost}/`);
  expect(await nextOf({ host: new URL(localhost).host })).toContain(`${localhost}/login`);
  expect(await nextOf({}, '/users')).toContain(`${url}/login`);
  for (const headers of [
    { 'sec-fetch-mode': 'cors' },
    { connection: 'close' },
    { 'x-forwarded-for': '192.0.2.1' },
    { cookie: 'rolebook_session=earlier' },
  ]) {
    expect([headers, await nextOf(headers)]).toEqual([
      headers,
      expect.stringContaining(`${url}/login`),
    ]);
  }
});

test('with only a .env and a secret file, it keeps an owner-only database in ./data', async () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'secret'), 'from a file\n');
  writeFileSync(join(cwd, '.env'), 'PORT=0\nADMIN_USERNAME=root\nADMIN_PASSWORD_FILE=secret\n');
  const run = rolebook(['serve'], {}, { cwd });
  const [url] = await whileRunning(run, 'the address', () => /http:\S+/.exec(run.stdout));
  expect(await new Client(url).as('root', 'from a file').status('/me')).toBe(200);
  expect(run.stdout + run.stderr).not.toContain('from a file');
  for (const name of ['rolebook.db', 'rolebook.db-wal', 'rolebook.db-shm']) {
    expect(statSync(join(cwd, 'data', name)).mode & 0o777).toBe(0o600);
  }
});

test.each([
  ['PORT', 'eighty'],
  ['ADMIN_PASSWORD', 'short'],
  ['ADMIN_USERNAME', 'a:b'],
])('a bad %s stops the start with a line that names it', async (name, value) => {
  const { code, stderr } = await rolebook(['serve'], { PORT: '0', [name]: value }).ended;
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(new RegExp(`^rolebook: ${name} must .*\n$`)),
  ]);
});

test.each(['/health', '/me'])(
  '%s answers 503 or nothing until the first admin exists',
  async (path) => {
    const [port, database] = [await freePort(), await newDatabase()];
    const run = rolebook(['serve'], {
      PORT: String(port),
      DATABASE_URL: database.url,
      ADMIN_PASSWORD: PASSWORD,
    });
    const admin = new Client(`http://127.0.0.1:${port}`).as('admin');
    let status = await whileRunning(run, 'an answer', () => admin.status(path).catch(() => false));
    while (status === 503) status = await admin.status(path);
    expect([status, await admin.status('/me')]).toEqual([200, 200]);
  },
);

test('a start on a port in use makes no admin, whose password would be lost', async () => {
  const { url } = await startServer();
  const database = await newDatabase();
  const { code, stderr } = await rolebook(['serve'], {
    PORT: new URL(url).port,
    DATABASE_URL: database.url,
  }).ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining('EADDRINUSE')]);
  expect(await database.query('SELECT id FROM users')).toEqual([]);
});

test('a database from a newer version, or from another program, is refused', async () => {
  const { run, database, command } = await startServer();
  await run.stop();
  await database.query(
    "INSERT INTO migrations (timestamp, name) VALUES (1900000000000, 'Later1900000000000')",
  );
  expect(await command(['serve'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('newer version'),
  });
  await database.query('DROP TABLE migrations');
  expect(await command(['serve'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('did not make'),
  });
});

test("the database's own constraints keep the relations", async () => {
  const { database } = await startServer();
  await expect(database.query('DELETE FROM roles WHERE id = 1')).rejects.toThrow(/foreign key/i);
  await expect(database.query('UPDATE users SET role_id = 99')).rejects.toThrow(/foreign key/i);
  await expect(database.query('UPDATE users SET role_id = NULL')).rejects.toThrow(/null/i);
  await expect(
    database.query(
      'INSERT INTO grants (user_id, role_id, ordinal, expires_at) VALUES (1, 1, 2, NULL)',
    ),
  ).rejects.toThrow(/unique|duplicate/i);
  await expect(
    database.query(
      'INSERT INTO grants (user_id, role_id, ordinal, expires_at) VALUES (9, 1, 1, NULL)',
    ),
  ).rejects.toThrow(/foreign key/i);
});
