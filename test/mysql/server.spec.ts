import mysql from 'mysql2/promise';
import { atEnd } from '../support/cleanup.js';
import { startMysql } from '../support/mysql.js';
import { until } from '../support/processes.js';
import { recipe } from '../support/proxies.js';
import { rolebook, startServer } from '../support/server.js';

const REFUSED = { status: 503, detail: 'The database refuses the connection.' };
const UNREACHABLE = { status: 503, detail: 'The database does not answer.' };
/** Leads to the same server, but Rolebook does not take it for loopback. */
const OTHER_HOST = '127.1';

let server, root, admin, anonymous, run;

async function connectRoot() {
  root = await mysql.createConnection({
    uri: server.url,
    multipleStatements: true,
    ssl: { rejectUnauthorized: false },
  });
  root.on('error', () => {});
}

const asRoot = async (sql) => (await root.query(sql))[0];

const urlAt = (host, query = '') =>
  `mysql://rolebook:secret@${host}:${server.port}/rolebook${query}`;
const exportFrom = (url) => rolebook(['export'], { DATABASE_URL: url }).ended;
const outcomeOf = ({ status, body }) => ({ status, detail: body.detail });
const recovery = () => until('health', async () => (await anonymous.status('/health')) === 200);

/**
 * MySQL may close a killed connection's socket from the killer's thread. If a new connection gets
 * that descriptor before the victim's thread wakes, the thread sleeps on for `wait_timeout`, listed
 * as "Killed". So root stays on one connection, and this waits for the sockets, not the threads.
 */
function closeConnections() {
  return until('the connections to close', async () => {
    const open = await asRoot(
      "SELECT id FROM information_schema.processlist WHERE user = 'rolebook' AND command <> 'Killed'",
    );
    // A connection may end by itself between the two statements.
    for (const { id } of open) await asRoot(`KILL ${id}`).catch(() => {});
    return open.length === 0;
  });
}

beforeAll(async () => {
  server = await startMysql();
  atEnd(() => server.remove());
  await connectRoot();
  await asRoot(recipe('configuration.md', 'The database', {}, 'sql'));
  ({ admin, anonymous, run } = await startServer({}, { database: { url: urlAt('127.0.0.1') } }));
});

describe("the manual's account, with SHA-256 authentication", () => {
  test('migrates and serves on loopback, with no option in the URL', async () => {
    expect(await asRoot("SELECT plugin FROM mysql.user WHERE user = 'rolebook'")).toEqual([
      { plugin: 'caching_sha2_password' },
    ]);
    expect(await admin.create('/users', { username: 'ann' })).toMatchObject({ username: 'ann' });
  });

  test('on another host is told to use ssl-mode, and connects with it', async () => {
    // This empties the server's cache of passwords, as a restart does.
    await asRoot('FLUSH PRIVILEGES');
    const { code, stderr } = await rolebook(['serve'], {
      PORT: '0',
      DATABASE_URL: urlAt(OTHER_HOST),
    }).ended;
    expect({ code, stderr }).toEqual({
      code: 1,
      stderr: expect.stringMatching(/^rolebook: .*needs TLS.*add ssl-mode to DATABASE_URL.*\n$/),
    });
    expect(stderr).not.toMatch(/PublicKey/);
    expect(await exportFrom(urlAt(OTHER_HOST, '?ssl-mode=REQUIRED'))).toMatchObject({ code: 0 });
  });
});

// This comes before any KILL, since a shutdown waits for every thread. See `closeConnections`.
test('a write that is under way when the server shuts down gets a 503', async () => {
  const other = await mysql.createConnection(`${server.url}/rolebook`);
  other.on('error', () => {});
  await other.query('LOCK TABLES counters WRITE');
  const writing = admin.patch('/users/1', { mobile: 'lost' });
  const waiting =
    "SELECT id FROM information_schema.processlist WHERE state LIKE 'Waiting for%lock'";
  await until('a lock wait', async () => (await asRoot(waiting)).length > 0);
  await server.run.stop();
  other.destroy();
  expect(outcomeOf(await writing)).toEqual(UNREACHABLE);
  await server.start();
  await connectRoot();
  await recovery();
  expect((await admin.read('/users/1')).mobile).not.toBe('lost');
});

test.each([
  {
    state: 'the server is in offline_mode',
    enter: 'SET GLOBAL offline_mode = ON',
    leave: 'SET GLOBAL offline_mode = OFF',
    logged: 'offline mode',
  },
  {
    state: 'the server requires TLS',
    enter: 'SET GLOBAL require_secure_transport = ON',
    leave: 'SET GLOBAL require_secure_transport = OFF',
    logged: 'add ssl-mode to DATABASE_URL',
  },
  {
    state: 'the password is expired',
    enter: 'ALTER USER rolebook PASSWORD EXPIRE',
    leave: "ALTER USER rolebook IDENTIFIED BY 'secret'",
    logged: 'password has expired',
  },
  {
    state: 'the password is another',
    enter: "ALTER USER rolebook IDENTIFIED BY 'another'",
    leave: "ALTER USER rolebook IDENTIFIED BY 'secret'",
    logged: 'Access denied for user',
  },
  {
    state: 'the account is locked',
    enter: 'ALTER USER rolebook ACCOUNT LOCK',
    leave: 'ALTER USER rolebook ACCOUNT UNLOCK',
    logged: 'Account is locked',
  },
])('while $state, requests get a 503 and the log says why', async ({ enter, leave, logged }) => {
  await asRoot(enter);
  try {
    await closeConnections();
    expect({
      check: outcomeOf(await admin.get('/auth/check')),
      write: outcomeOf(await admin.patch('/users/1', { mobile: 'refused' })),
    }).toEqual({ check: REFUSED, write: REFUSED });
    await until(`"${logged}" in the log`, () => run.stderr.includes(logged), 10_000);
  } finally {
    await asRoot(leave);
  }
  await recovery();
  expect((await admin.patch('/users/1', { lastName: logged })).status).toBe(200);
});

test('under super_read_only, writes get a 503 and checks go on', async () => {
  await asRoot('SET GLOBAL super_read_only = ON');
  const check = await admin.status('/auth/check');
  const write = outcomeOf(await admin.patch('/users/1', { mobile: 'refused' }));
  await asRoot('SET GLOBAL read_only = OFF');
  expect({ check, write }).toEqual({
    check: 200,
    write: { status: 503, detail: 'The database cannot be written: it is read-only.' },
  });
  expect((await admin.patch('/users/1', { mobile: 'written' })).status).toBe(200);
});
