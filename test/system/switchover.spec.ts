import { tally, times } from '../support/client.js';
import {
  databaseAt,
  startHaproxy,
  startPrimary,
  startReplica,
  switchoverSteps,
} from '../support/clusters.js';
import { expectServiceThrough } from '../support/failover-load.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let primary;
beforeAll(async () => {
  primary = await startPrimary();
});

const connectionsOf = async (user) =>
  (await primary.query('SHOW PROCESSLIST')).filter(({ User }) => User === user);

describe('on one server', () => {
  let server;
  beforeAll(async () => {
    await primary.query(`CREATE DATABASE alone; CREATE USER alone; GRANT ALL ON *.* TO alone`);
    const url = `mysql://alone@127.0.0.1:${primary.port}/alone`;
    server = await startServer({}, { database: { url } });
  });

  test('a check that finds its user asks nothing more to learn that the server is writable', async () => {
    const token = await server.admin.create('/users/1/tokens', { name: 'script' });
    const check = () => server.anonymous.bearing(token.secret).status('/auth/check');
    await check();
    const before = Number(await primary.status('Com_stmt_execute'));
    for (let n = 0; n < 20; n++) expect(await check()).toBe(200);
    expect(Number(await primary.status('Com_stmt_execute')) - before).toBeLessThan(30);
  });

  test('while it is read-only, reads go on, and not even a privileged user writes', async () => {
    const { admin } = server;
    const aborted = await primary.status('Aborted_clients');
    await primary.query('SET GLOBAL read_only = ON');
    try {
      expect(await admin.post('/users', { username: 'refused' })).toMatchObject({
        status: 503,
        body: { detail: expect.stringContaining('read-only') },
      });
      const paths = ['/health', '/auth/check', '/users?q=admin&page=0', '/users/export'];
      const reads = await Promise.all(times(40, (n) => admin.get(paths[n % paths.length])));
      expect(tally(reads)).toEqual({ 200: 40 });
      expect(await primary.status('Aborted_clients')).toBe(aborted);
    } finally {
      await primary.query('SET GLOBAL read_only = OFF');
    }
    await admin.create('/users', { username: 'refused' });
  });
});

test.each([
  ['1226', 'ALTER USER limited WITH MAX_USER_CONNECTIONS 1'],
  ['1203', 'SET GLOBAL max_user_connections = 1'],
])('at a limit on connections (error %s), requests get a 503', async (errno, limit) => {
  await primary.query(`CREATE DATABASE limited${errno};
    CREATE OR REPLACE USER limited; GRANT ALL ON limited${errno}.* TO limited`);
  const url = `mysql://limited@127.0.0.1:${primary.port}/limited${errno}`;
  const { admin, run } = await startServer({}, { database: { url } });
  await primary.query(limit);
  // The reader takes the one connection, and leaves none for the writer. The sweep that follows a
  // start may take it first, which calls for another try.
  await until('health', async () => {
    const killed = (await connectionsOf('limited')).map(({ Id }) => Id);
    await primary.query('KILL USER limited');
    await until('the old connections to close', async () =>
      (await connectionsOf('limited')).every(({ Id }) => !killed.includes(Id)),
    );
    return (await admin.status('/health')) === 200;
  });
  const refused = await admin.post('/users', { username: 'ann' });
  await primary.query(
    'ALTER USER limited WITH MAX_USER_CONNECTIONS 0; SET GLOBAL max_user_connections = 100',
  );
  expect([refused.status, refused.body.detail]).toEqual([503, expect.stringContaining('limit')]);
  await admin.create('/users', { username: 'ann' });
  await run.stop();
});

test('a switchover behind HAProxy loses no write, lets no revoked user in and needs no restart', async () => {
  const replica = await startReplica(primary);
  const haproxy = await startHaproxy([primary, replica]);
  const database = databaseAt(haproxy);
  const [idle, ...busy] = await Promise.all(times(3, () => startServer({}, { database })));
  const ann = await idle.admin.enrol('ann');
  const warming = times(16, (n) => ann.client.get(n % 2 ? '/auth/check' : '/roles'));
  expect(tally(await Promise.all(warming))).toEqual({ 200: 16 });
  expect(await idle.admin.read('/users?q=newcomer')).toEqual([]);

  await expectServiceThrough(busy, async () => {
    const { demote, promote } = switchoverSteps();
    const down = haproxy.reports('db1 is DOWN');
    const [, [position]] = await primary.query(demote);
    await down;
    const [[waited]] = await replica.query(promote(Object.values(position)[0]));
    expect(Object.values(waited)).toEqual([0]);
  });

  // The idle instance still has its connections to the old primary, in every lane.
  expect((await connectionsOf('rolebook')).length).toBeGreaterThanOrEqual(3);
  const newcomer = await busy[0].admin.enrol('newcomer');
  expect((await busy[0].admin.patch(ann.path, { enabled: false })).status).toBe(200);
  const checks = [ann.client, idle.anonymous.as('newcomer')];
  expect(await Promise.all(checks.map((client) => client.status('/auth/check')))).toEqual([
    401, 200,
  ]);
  expect(await idle.admin.read('/users?q=newcomer')).toMatchObject([{ id: newcomer.id }]);
  await idle.admin.create('/users', { username: 'last' });
  expect(await replica.query("SELECT 1 FROM rolebook.users WHERE username = 'last'")).toHaveLength(
    1,
  );
});
