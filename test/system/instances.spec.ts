import { MIGRATIONS } from '@rolebook/database';
import { tally, times, walk } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { freePort, until } from '../support/processes.js';
import { recipe, startNginx } from '../support/proxies.js';
import { startServer } from '../support/server.js';

async function startThree(dialect) {
  const database = await newDatabase(dialect);
  return Promise.all(times(3, () => startServer({}, { database })));
}

test.each(['mysql', 'sqlite'])(
  'three instances that start at once on an empty %s make one schema and one admin',
  async (dialect) => {
    const servers = await startThree(dialect);
    expect(await servers[0].database.query('SELECT id FROM migrations')).toHaveLength(
      MIGRATIONS.length,
    );
    for (const { admin } of servers) expect(await admin.read('/users')).toHaveLength(1);
    expect(servers.filter(({ run }) => run.stdout.includes('first admin'))).toHaveLength(1);
  },
);

test('behind nginx, stopping an instance under load fails no request', async () => {
  const servers = await startThree('mysql');
  const port = await freePort();
  const addresses = Object.fromEntries(
    servers.map(({ url }, n) => [`192.0.2.${n + 1}:8080`, new URL(url).host]),
  );
  const config = recipe('operations.md', 'Several instances', {
    ...addresses,
    'listen 80': `listen 127.0.0.1:${port}`,
  });
  const admin = (await startNginx(port, config)).as('admin');

  const responses = [];
  const load = { goal: 20_000, sent: 0 };
  const work = async () => {
    while (load.sent < load.goal) {
      const n = load.sent++;
      responses.push(
        await (n % 8 ? admin.get('/auth/check') : admin.post('/users', { username: `u${n}` })),
      );
    }
  };
  const workers = Promise.all(times(8, work));
  await until('some load', () => responses.length > 300);
  const { code } = await servers[0].run.stop('SIGTERM');
  load.goal = load.sent + 300;
  await workers;

  const counts = tally(responses);
  expect([code, Object.keys(counts)]).toEqual([0, ['200', '201']]);
  expect(await walk(servers[1].admin, '/users?size=200')).toHaveLength(counts[201] + 1);
});
