import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { tempFolder } from '../support/cleanup.js';
import { names, PASSWORD, times, walk } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { succeed, whileRunning } from '../support/processes.js';
import { rolebook, startServer } from '../support/server.js';

const STAFF = resolve('test/fixtures/staff.csv');
const folder = tempFolder();

let admin, anonymous, database, command;
beforeAll(async () => ({ admin, anonymous, database, command } = await startServer()));

const latestEvent = async () =>
  (await admin.read('/audit?size=1')).map(
    ({ action, actor }) => `${action} by ${actor.username}`,
  )[0];

test('it has help, a version, and an exit code for each kind of ending', async () => {
  const help = await command(['--help']);
  expect([help.code, help.stdout]).toEqual([
    0,
    expect.stringMatching(/serve.*import.*export.*backup.*restore.*reset-admin/s),
  ]);
  expect((await command(['--version'])).stdout.trim()).toBe(
    JSON.parse(readFileSync('package.json', 'utf8')).version,
  );
  expect(await command(['import', STAFF, '--existing', 'merge'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('fail, skip, update'),
  });
  expect(await command(['import', 'missing.csv'])).toMatchObject({
    code: 1,
    stderr: 'rolebook: There is no file at missing.csv.\n',
  });
  const env = { DATABASE_URL: (await newDatabase()).url };
  expect(await rolebook(['backup', 'out'], env).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(
      globalThis.DIALECT === 'sqlite' ? 'no database' : 'no Rolebook directory',
    ),
  });
});

test('import and export work beside a running server, and are audited', async () => {
  const refused = await command(['import', STAFF, '--json']);
  expect([refused.code, JSON.parse(refused.stdout).errors.map(({ row }) => row)]).toEqual([
    1,
    [2, 2, 3],
  ]);
  expect((await command(['import', STAFF, '--create-roles', '--dry-run'])).stdout).toContain(
    'nothing written: 4 created',
  );
  const imported = await command(['--json', 'import', '-', '--create-roles'], {
    input: readFileSync(STAFF),
  });
  expect([imported.code, imported.stderr, JSON.parse(imported.stdout)]).toMatchObject([
    0,
    '',
    { created: 4 },
  ]);
  expect(names(await admin.read('/users?role=ACCOUNTS'))).toEqual(['user01', 'user02']);
  expect(await latestEvent()).toBe('directory.imported by rolebook:command');

  const { text } = await admin.get('/users/export?hashes=true');
  expect((await command(['export', '--hashes'])).stdout).toBe(text);
  expect(await latestEvent()).toBe('directory.exported by rolebook:command');
});

test('an import into a new database leaves it with an admin', async () => {
  const fresh = await newDatabase();
  const { stdout } = await rolebook(['import', resolve('test/fixtures/team.htpasswd'), '--json'], {
    DATABASE_URL: fresh.url,
  }).ended;
  const server = await startServer({}, { database: fresh });
  expect(
    await server.anonymous.as('admin', JSON.parse(stdout).firstAdmin.password).read('/users'),
  ).toHaveLength(5);
});

test('an import that is killed halfway leaves no rows', async () => {
  const file = join(folder, 'many.csv');
  writeFileSync(file, `login,roles\n${times(50_000, (n) => `doomed${n},DOOMED`).join('\n')}`);
  const before = await walk(admin, '/audit');
  const env = {
    DATABASE_URL: database.url,
    NODE_OPTIONS: `--import=${resolve('test/support/log-queries.js')}`,
  };
  const run = rolebook(['import', file, '--create-roles'], env);
  await whileRunning(run, 'some batches', () => run.stdout.split('INSERT INTO users').length > 20);
  expect((await run.stop('SIGKILL')).code).toBe('SIGKILL');
  expect([
    await admin.read('/users?q=doomed'),
    await admin.read('/roles?q=doomed'),
    await walk(admin, '/audit'),
  ]).toEqual([[], [], before]);
  await admin.create('/users', { username: 'afterwards' });
});

describe.each([[['backup']], [['export', '--output']]])('the file of %s', (words) => {
  const at = (name) => join(folder, `${words[0]}-${name}`);

  test('replaces an earlier one through a link, for its owner only', async () => {
    await command([...words, at('real')]);
    chmodSync(at('real'), 0o644);
    symlinkSync(at('real'), at('link'));
    await admin.create('/users', { username: `since-${words[0]}` });
    expect((await command([...words, at('link')])).code).toBe(0);
    expect([lstatSync(at('link')).isSymbolicLink(), statSync(at('real')).mode & 0o777]).toEqual([
      true,
      0o600,
    ]);
    expect(readFileSync(at('real'), 'utf8')).toContain(`since-${words[0]}`);
  });

  test('takes the place of nothing else', async () => {
    writeFileSync(at('precious'), 'keep me');
    await succeed('mkfifo', [at('pipe')]);
    for (const [name, cause] of [
      ['precious', 'left alone'],
      ['pipe', 'left alone'],
      ['missing/file', 'no folder'],
    ])
      expect(await command([...words, at(name)])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(cause),
      });
    expect([readFileSync(at('precious'), 'utf8'), statSync(at('pipe')).isFIFO()]).toEqual([
      'keep me',
      true,
    ]);
  });
});

describe('backup and restore', () => {
  const file = join(folder, 'directory.backup');

  test('a backup made under writes is owner-only and consistent', async () => {
    const backingUp = command(['backup', file]);
    const state = { isDone: false };
    void backingUp.then(() => (state.isDone = true));
    for (let n = 0; !state.isDone; n++)
      await admin.create('/roles', { name: `busy${n}`, users: [{ username: `busy${n}` }] });
    expect([(await backingUp).code, statSync(file).mode & 0o777]).toEqual([0, 0o600]);

    const copy = await newDatabase();
    expect(await rolebook(['restore', file], { DATABASE_URL: copy.url }).ended).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('--skip-ids'),
    });
    const restored = (await startServer({}, { database: copy })).admin;
    const users = await walk(restored, '/users?q=busy&size=200');
    expect(users.length).toBeGreaterThan(0);
    expect(names(await walk(restored, '/roles?q=busy&size=200'))).toEqual(names(users));
    expect((await restored.read(`/audit?user=${users.at(-1).id}`))[0].action).toBe('user.created');
    expect((await restored.read('/audit'))[0].action).toBe('directory.restored');
  });

  test('with --skip-ids, no one gets the id of a user or role that came after the backup', async () => {
    const late = await admin.create('/roles', { name: 'LATE', users: [{ username: 'late' }] });
    const [lateUser] = await admin.read('/users?username=late');
    const copy = await newDatabase();
    const run = rolebook(['restore', file, '--skip-ids=9999999'], { DATABASE_URL: copy.url });
    expect(await run.ended).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Restored .*\nSkipped 9999999 ids.\n$/),
    });
    const restored = (await startServer({}, { database: copy })).admin;
    const role = await restored.create('/roles', { name: 'NEW', permissions: ['wiki:read'] });
    const user = await restored.enrol('new', { roles: ['NEW'] });
    expect([role.id > late.id + 9_000_000, user.id > lateUser.id + 9_000_000]).toEqual([
      true,
      true,
    ]);
    expect(await user.client.status('/auth/check?permission=wiki:read')).toBe(200);
  });

  test('--skip-ids counts from the highest id, since a SCIM group gets one above every user', async () => {
    const copy = await newDatabase();
    const run = rolebook(['restore', file, '--skip-ids=1', '--json'], { DATABASE_URL: copy.url });
    expect(JSON.parse((await run.ended).stdout)).toMatchObject({ skippedIds: 1, warnings: [] });
    const restored = (await startServer({}, { database: copy })).admin;
    expect((await restored.read('/audit'))[0].changes.skippedIds.to).toBe(1);
    const highest = Math.max(...(await walk(restored, '/users?size=200')).map(({ id }) => id));
    expect((await restored.create('/roles', { name: 'NEW' })).id).toBe(highest + 2);
  });

  test.each(['-1', '1.5', '1e3', 'all', '', '10000000'])(
    '--skip-ids=%s is refused',
    async (count) => {
      expect(await command(['restore', file, `--skip-ids=${count}`])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('a whole number from 0 to 9999999'),
      });
    },
  );

  test('a database with users is refused', async () => {
    expect(await command(['restore', file])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already has users'),
    });
  });

  test.each([
    ['cut in half', (text) => text.slice(0, text.length / 2), /truncated or altered/],
    ['short of its last byte', (text) => text.slice(0, -1), /truncated or altered/],
    ['altered', (text) => text.replace('user01', 'user99'), /truncated or altered/],
    ['from a newer version', (text) => text.replace(/"version":\d+/, '"version":99'), /newer/],
    ['from a newer schema', (text) => text.replace('"migrations":[', '$&"Later",'), /newer/],
    ['no backup', () => 'login\nann', /not a Rolebook backup/],
  ])('a file that is %s is refused with nothing written', async (_name, damage, message) => {
    const { url, path, query } = await newDatabase();
    const run = rolebook(
      ['restore', '-'],
      { DATABASE_URL: url },
      { input: damage(readFileSync(file, 'utf8')) },
    );
    expect(await run.ended).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    const made = path ? [path].filter(existsSync) : await query('SHOW TABLES');
    expect(made).toEqual([]);
  });

  test('a backup of format version 1 opens whole', async () => {
    const copy = await newDatabase();
    await rolebook(['restore', resolve('test/fixtures/version-1.backup')], {
      DATABASE_URL: copy.url,
    }).ended;
    const server = await startServer({}, { database: copy });
    const { roles, ...user } = await server.anonymous.as('Zoë').read('/me');
    expect([user, roles]).toMatchObject([
      { id: 2, lastName: '王' },
      [{ name: 'USER' }, { name: 'LEAD', expiresAt: '2999-01-01T00:00:00.000Z' }],
    ]);
    const token = readFileSync('test/fixtures/version-1.token', 'utf8').trim();
    expect(await server.anonymous.bearing(token).status('/auth/check?permission=wiki:read')).toBe(
      200,
    );
    expect((await server.admin.create('/users', { username: 'next' })).id).toBe(4);
  });
});

test('reset-admin lets a locked-out operator back in', async () => {
  const { path } = await admin.enrol('operator', { enabled: false });
  for (let n = 0; n < 10; n++) await anonymous.as('operator', 'forgotten').get('/me');
  const { password } = JSON.parse((await command(['reset-admin', 'operator', '--json'])).stdout);
  expect(names((await anonymous.as('operator', password).read(path)).roles)).toEqual([
    'USER',
    'ADMIN',
  ]);
  expect(await latestEvent()).toBe('grant.created by rolebook:command');
  await command(['reset-admin', '--password-stdin'], { input: 'chosen by hand\n' });
  expect([
    await anonymous.as('admin', PASSWORD).status('/me'),
    await anonymous.as('admin', 'chosen by hand').status('/me'),
  ]).toEqual([401, 200]);
});

test('a long report of a failure reaches a slow reader whole', async () => {
  const input = `username,email\n${times(10_000, (n) => `slow${n},no address`).join('\n')}`;
  const run = rolebook(['--json', 'import', '-'], { DATABASE_URL: database.url }, { input });
  await once(run.child.stdout, 'data');
  run.child.stdout.pause();
  await delay(2500);
  run.child.stdout.resume();
  const { code, stdout } = await run.ended;
  expect({ code, faults: JSON.parse(stdout).errors.length }).toEqual({ code: 1, faults: 10_000 });
});
