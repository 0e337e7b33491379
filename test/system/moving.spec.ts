import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { FORMS, HOUR, inMs, names, PASSWORD, times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { succeed } from '../support/processes.js';
import { recipe } from '../support/proxies.js';
import { BIN } from '../support/programs.js';
import { rolebook, startServer } from '../support/server.js';

const PUBLIC_URL = 'https://id.example';

test('SQLite to MariaDB and back gives the same responses, passwords, tokens and next ids', async () => {
  let server = await startServer({ PUBLIC_URL });
  const { admin } = server;
  await admin.patch('/roles/3', {
    description: 'Changed\nover two lines',
    permissions: ['door:knock'],
  });
  await admin.create('/roles', { name: '经理', permissions: ['a:b'], includes: ['USER', 'GUEST'] });
  const user = await admin.enrol('Zoë 😀', {
    lastName: "O'Neil \\ ?",
    roles: ['GUEST', { name: '经理', expiresAt: inMs(HOUR) }],
  });
  const { secret } = await admin.create(`${user.path}/tokens`, { name: 'script', readOnly: true });
  await admin.post(
    '/users/import',
    times(700, (n) => ({ username: `many${n}`, enabled: n % 2, roles: 'USER,GUEST' })),
  );
  await admin.delete('/users/702');
  await admin.bearing(secret).read('/me');

  const until = new Date().toISOString();
  const paths = [
    '/users?size=200&page=3',
    '/users?q=zoë',
    '/users?sort=lastName,desc',
    '/roles',
    '/roles/3/users?effective=true',
    `/audit?size=200&until=${until}`,
    '/audit?user=many699',
    user.path,
    `${user.path}/authorities`,
    `${user.path}/tokens`,
  ];
  const responses = () =>
    Promise.all(
      paths.map((path) =>
        server.admin
          .accepting(FORMS)
          .get(path)
          .then(({ status, headers, text }) => [status, headers.etag, text]),
      ),
    );
  const original = await responses();
  expect(original.map(([status]) => status)).toEqual(paths.map(() => 200));

  for (const dialect of ['mysql', 'sqlite']) {
    const file = join(tempFolder(), 'backup');
    const database = await newDatabase(dialect);
    expect((await server.command(['backup', file])).code).toBe(0);
    expect((await rolebook(['restore', file], { DATABASE_URL: database.url }).ended).code).toBe(0);
    server = await startServer({ PUBLIC_URL }, { database });
    expect(await responses()).toEqual(original);
  }
  for (const client of [server.anonymous.as('Zoë 😀'), server.anonymous.bearing(secret)]) {
    expect(await client.status('/auth/check?permission=a:b')).toBe(200);
  }
  expect((await server.admin.create('/users', { username: 'next' })).id).toBe(703);
});

test("the manual's SQL turns a typical schema into a file that imports", async () => {
  const old = await newDatabase('mysql');
  for (const sql of [
    'CREATE TABLE users (id INT, username TEXT, email TEXT, first_name TEXT, last_name TEXT, password TEXT, enabled BIT(1)) CHARSET utf8mb4',
    'CREATE TABLE roles (id INT, name TEXT)',
    'CREATE TABLE users_roles (user_id INT, role_id INT)',
    `INSERT INTO users VALUES (1, 'zoë', 'z@example.com', 'Zoë', 'A "B", C', '{noop}${PASSWORD}', 1), (2, 'bare', NULL, NULL, NULL, NULL, 0)`,
    "INSERT INTO roles VALUES (1, 'ROLE_USER'), (2, 'ROLE_EDITOR')",
    'INSERT INTO users_roles VALUES (1, 1), (1, 2)',
  ]) {
    await old.query(sql);
  }
  const rows = await old.query(recipe('migrating.md', 'From a users table'));
  const { admin } = await startServer();
  expect(
    (await admin.post('/users/import?createRoles=true', Object.values(rows[0])[0])).body.created,
  ).toBe(2);
  const user = await admin.as('zoë').read('/me');
  expect([user.lastName, names(user.roles)]).toEqual(['A "B", C', ['USER', 'EDITOR']]);
  expect(await admin.read('/users?username=bare')).toMatchObject([{ enabled: false, email: null }]);
});

test('the command draws a progress bar on a terminal', async () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'users.csv'), `login\n${times(20_000, (n) => `user${n}`).join('\n')}`);
  const output = await succeed(
    'script',
    ['-qec', `"${process.execPath}" "${BIN}" import users.csv`, '/dev/null'],
    { cwd },
  );
  expect(output).toMatch(/Importing \[#+\.+\] \d\d%.*100%.*Imported: 20000 created/s);
});
