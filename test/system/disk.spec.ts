import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { names, tally, times, walk } from '../support/client.js';
import { sqliteAt } from '../support/database.js';
import { succeed } from '../support/processes.js';
import { BIN } from '../support/programs.js';
import { startServer } from '../support/server.js';

/** Runs the server where a mount has been made that only it sees, which needs no root. */
function afterMounting(script) {
  return [
    'unshare',
    '--map-root-user',
    '--mount',
    'sh',
    '-c',
    `${script} && exec "$@"`,
    'sh',
    process.execPath,
    BIN,
  ];
}

async function expectReadsOnly({ admin, anonymous }, cause) {
  const { status, headers, body } = await admin.post('/users', { username: 'refused' });
  expect([status, headers['retry-after'], body.detail]).toEqual([
    503,
    '2',
    expect.stringMatching(cause),
  ]);
  for (const path of ['/health', '/auth/check', '/users?q=admin&page=0', '/users/export']) {
    expect([path, await admin.status(path)]).toEqual([path, 200]);
  }
  const guesses = await Promise.all(
    times(12, (n) => anonymous.from('192.0.2.1').as('admin', `guess ${n}`).get('/me')),
  );
  expect(tally(guesses)).toEqual({ 401: 10, 429: 2 });
}

const integrityOf = (path) => sqliteAt(path).query('PRAGMA integrity_check');

test('on a full disk, writes get a 503, reads go on, and writes resume when there is room', async () => {
  const disk = tempFolder();
  const program = afterMounting(`mount -t tmpfs -o size=3m tmpfs ${disk}`);
  const server = await startServer({}, { database: sqliteAt(join(disk, 'rolebook.db')), program });
  const mounted = `/proc/${server.run.child.pid}/root${disk}`;
  writeFileSync(join(mounted, 'ballast'), Buffer.alloc(1_500_000));
  const kept = ['admin'];
  while (
    kept.length < 1000 &&
    (await server.admin.post('/users', { username: `u${kept.length}` })).status === 201
  )
    kept.push(`u${kept.length}`);
  await expectReadsOnly(server, /disk is full/);

  rmSync(join(mounted, 'ballast'));
  await server.admin.create('/users', { username: 'later' });
  expect(names(await walk(server.admin, '/users'))).toEqual([...kept, 'later']);
  const copy = tempFolder();
  await succeed('cp', ['-r', `${mounted}/.`, copy]);
  expect(await integrityOf(join(copy, 'rolebook.db'))).toEqual([{ integrity_check: 'ok' }]);
});

test('when a running server can no longer write at all, the same holds', async () => {
  const server = await startServer();
  await succeed('prlimit', [`--pid=${server.run.child.pid}`, '--fsize=0']);
  await expectReadsOnly(server, /read-only/);
  await server.run.stop();
  expect(await integrityOf(server.database.path)).toEqual([{ integrity_check: 'ok' }]);
});

test.each(['SIGTERM', 'SIGKILL'])(
  'after a %s, it starts on a read-only disk and serves reads',
  async (signal) => {
    const { run, database, admin } = await startServer();
    await admin.create('/users', { username: 'stored' });
    await run.stop(signal);
    const folder = dirname(database.path);
    const program = afterMounting(
      `mount --bind ${folder} ${folder} && mount -o remount,bind,ro ${folder}`,
    );
    const server = await startServer({}, { database, program });
    await expectReadsOnly(server, /read-only/);
    expect(names(await server.admin.read('/users'))).toEqual(['admin', 'stored']);
  },
);
