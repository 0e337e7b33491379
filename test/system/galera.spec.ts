import { MIGRATIONS } from '@rolebook/database';
import mysql from 'mysql2/promise';
import { tally, times } from '../support/client.js';
import { databaseAt, startGalera, startHaproxy, synced } from '../support/clusters.js';
import { expectServiceThrough } from '../support/failover-load.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

const ALL_MIGRATIONS = MIGRATIONS.map(({ name }) => ({ name }));

let nodes;
beforeAll(async () => {
  nodes = await startGalera();
}, 240_000);

const recordIn = async (database) =>
  (
    await nodes[0].query(
      `SET wsrep_sync_wait = 1; SELECT name FROM ${database}.migrations ORDER BY timestamp`,
    )
  )[1];

describe('with an instance on each node', () => {
  let servers = [];
  beforeAll(async () => {
    servers = await Promise.all(
      nodes.map((node) => startServer({}, { database: databaseAt(node) })),
    );
  });
  afterAll(() => Promise.all(servers.map(({ run }) => run.stop())));

  test('first starts at once record each migration once, and make one admin', async () => {
    expect(await recordIn('rolebook')).toEqual(ALL_MIGRATIONS);
    for (const { admin } of servers) expect(await admin.read('/users')).toHaveLength(1);
    expect(servers.filter(({ run }) => run.stdout.includes('first admin'))).toHaveLength(1);
  });

  test('writes on all nodes at once get distinct ids, or a 503', async () => {
    const responses = await Promise.all(
      times(30, (n) => servers[n % 3].admin.post('/users', { username: `rival${n}` })),
    );
    const stored = responses.filter(({ status }) => status !== 503);
    expect(tally(stored)).toEqual({ 201: stored.length });
    expect(new Set(stored.map(({ body }) => body.id)).size).toBe(stored.length);
    expect(await servers[2].admin.read('/users?q=rival&size=50')).toHaveLength(stored.length);
  });

  test('a write that takes no id still conflicts with a holder of the lock on another node', async () => {
    const { admin } = servers[0];
    const { id } = await admin.create('/users', { username: 'unchanged' });
    const counters = () => nodes[0].query('SELECT * FROM rolebook.counters');
    const before = await counters();
    const rival = await mysql.createConnection(`${nodes[1].url}/rolebook`);
    await rival.query('SET wsrep_sync_wait = 1');
    await rival.query('BEGIN');
    await rival.query('SELECT * FROM counters FOR UPDATE');
    const { status } = await admin.patch(`/users/${id}`, { enabled: true });
    await nodes[1].query('SET wsrep_sync_wait = 1; SELECT 1 FROM rolebook.roles');
    const outcome = await rival.query('COMMIT').catch(({ code }) => code);
    await rival.end();
    expect([status, outcome, await counters()]).toEqual([200, 'ER_LOCK_DEADLOCK', before]);
  });

  test('a node that lags does not let a revoked user in', async () => {
    const { path } = await servers[0].admin.enrol('ann');
    const ann = servers[1].anonymous.as('ann');
    expect(await ann.status('/auth/check')).toBe(200);
    const pause = await mysql.createConnection(nodes[1].url);
    await pause.query('FLUSH TABLES WITH READ LOCK');
    const disabled = await servers[0].admin.patch(path, { enabled: false });
    const whileLagging = await ann.status('/auth/check');
    await pause.end();
    await synced(nodes[1]);
    expect([disabled.status, whileLagging, await ann.status('/auth/check')]).toEqual([
      200, 503, 401,
    ]);
  });

  test('a node that has lost its cluster gives 503s until it is back', async () => {
    const isolate = (flag) =>
      nodes[2].query(`SET GLOBAL wsrep_provider_options = 'gmcast.isolate=${flag}'`);
    const { admin } = servers[2];
    await isolate(1);
    await until('the node to notice', async () => (await nodes[2].status('wsrep_ready')) === 'OFF');
    const responses = await Promise.all([
      admin.get('/health'),
      admin.get('/auth/check'),
      admin.post('/users', { username: 'cut off' }),
    ]);
    await isolate(0);
    await synced(nodes[2]);
    expect(tally(responses)).toEqual({ 503: 3 });
    await admin.create('/users', { username: 'cut off' });
  });
});

test('a start takes over from an instance that died while it migrated', async () => {
  await nodes[0].query(`CREATE DATABASE orphaned;
    CREATE TABLE orphaned.migration_lock LIKE rolebook.migration_lock;
    INSERT INTO orphaned.migration_lock VALUES (1, 'dead', 3)`);
  const { run } = await startServer({}, { database: { url: `${nodes[0].url}/orphaned` } });
  await run.stop();
  expect(await recordIn('orphaned')).toEqual(ALL_MIGRATIONS);
  expect(await nodes[0].query('SELECT * FROM orphaned.migration_lock')).toEqual([]);
});

test('killing the active node behind HAProxy loses no write, lets no revoked user in and needs no restart', async () => {
  const database = databaseAt(await startHaproxy(nodes));
  const servers = await Promise.all(times(2, () => startServer({}, { database })));
  await expectServiceThrough(servers, async () => {
    const clients = await nodes[0].query('SHOW PROCESSLIST');
    expect(clients.map(({ User }) => User)).toContain('rolebook');
    await nodes[0].run.stop('SIGKILL');
  });
});
