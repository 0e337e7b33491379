import mysql from 'mysql2/promise';
import { atEnd } from '../support/cleanup.js';
import { PASSWORD, tally, times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { NO_FSYNC, startMariadb } from '../support/mariadb.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let mariadb, database, admin, anonymous, token;
beforeAll(async () => {
  mariadb = await startMariadb(NO_FSYNC);
  atEnd(() => mariadb.remove());
  database = await newDatabase('mysql', mariadb.url);
  ({ admin, anonymous } = await startServer({}, { database }));
  token = admin.bearing((await admin.create('/users/1/tokens', { name: 'script' })).secret);
});

test.each([
  ['stops', () => mariadb.run.stop(), () => mariadb.start()],
  ['is killed', () => mariadb.run.stop('SIGKILL'), () => mariadb.start()],
  ['hangs', () => mariadb.run.child.kill('SIGSTOP'), () => mariadb.run.child.kill('SIGCONT')],
])(
  'while MariaDB %s, no one is let in, and service resumes when it returns',
  async (name, fail, recover) => {
    expect([await admin.status('/auth/check'), await token.status('/auth/check')]).toEqual([
      200, 200,
    ]);
    await admin.create('/users', { username: `before it ${name}` });
    await fail();
    const responses = await Promise.all([
      ...times(30, () => admin.get('/auth/check')),
      token.get('/auth/check'),
      anonymous.get('/health'),
      admin.post('/users', { username: `while it ${name}` }),
    ]);
    expect(tally(responses)).toEqual({ 503: 33 });
    expect(responses[0]).toMatchObject({
      headers: { 'retry-after': '2' },
      body: { detail: 'The database does not answer.' },
    });
    await recover();
    await until('health', async () => (await anonymous.status('/health')) === 200);
    await admin.create('/users', { username: `while it ${name}` });
    expect(await admin.read(`/users?q=it ${name}`)).toHaveLength(2);
  },
);

async function otherProgram() {
  const connection = await mysql.createConnection(database.url);
  await connection.query('BEGIN');
  return connection;
}

const someoneWaits = () =>
  until(
    'a lock wait',
    async () =>
      (await database.query("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_current_waits'"))[0].Value >
      0,
  );

test('a write that is under way when MariaDB hangs gets a 503 and is not kept', async () => {
  const other = await otherProgram();
  await other.query('SELECT * FROM users WHERE id = 1 FOR UPDATE');
  const writing = admin.patch('/users/1', { mobile: 'lost' });
  await someoneWaits();
  mariadb.run.child.kill('SIGSTOP');
  const { status } = await writing;
  mariadb.run.child.kill('SIGCONT');
  await other.end();
  expect([status, (await admin.patch('/users/1', { lastName: 'Back' })).body.mobile]).toEqual([
    503,
    null,
  ]);
});

test('a deadlock is retried, not shown', async () => {
  const other = await otherProgram();
  // The database rolls back the lighter of the two transactions, so this one is made heavy.
  await other.query('INSERT INTO sign_in_failures SELECT seq, 0, 0, 0, 0 FROM seq_1_to_200');
  await other.query('SELECT * FROM users WHERE id = 1 FOR UPDATE');
  const writing = admin.patch('/users/1', { mobile: 'retried' });
  await someoneWaits();
  await other.query('SELECT * FROM counters FOR UPDATE');
  await other.end();
  expect(await writing).toMatchObject({ status: 200, body: { mobile: 'retried' } });
  expect(await database.query("SHOW GLOBAL STATUS LIKE 'Innodb_deadlocks'")).toMatchObject([
    { Value: '1' },
  ]);
});

test("a session starts and ends while another write holds the directory's lock", async () => {
  const other = await otherProgram();
  await other.query('SELECT * FROM counters FOR UPDATE');
  const writing = admin.patch('/users/1', { mobile: 'waits' });
  await someoneWaits();
  const { status, headers } = await anonymous.post('/login', {
    username: 'admin',
    password: PASSWORD,
  });
  const session = anonymous.with({ cookie: headers['set-cookie'][0].split(';')[0] });
  const statuses = [
    status,
    await session.status('/me'),
    (await session.post('/logout')).status,
    await session.status('/me'),
  ];
  await other.end();
  expect([...statuses, (await writing).status]).toEqual([303, 200, 303, 401, 200]);
});

test("a session starts while an import that ends another user's sessions is under way", async () => {
  const [first, last] = [await admin.enrol('first'), await admin.enrol('last')];
  await admin.enrol('bystander');
  const other = await otherProgram();
  await other.query(`SELECT * FROM users WHERE id = ${last.id} FOR UPDATE`);
  const importing = admin.post(
    '/users/import?existing=update',
    'username,enabled\nfirst,no\nlast,no',
  );
  await someoneWaits();
  const { status } = await anonymous.post('/login', { username: 'bystander', password: PASSWORD });
  await other.end();
  expect([status, (await importing).status, await first.client.status('/me')]).toEqual([
    303, 200, 401,
  ]);
});
