import { setTimeout as delay } from 'node:timers/promises';
import * as fc from 'fast-check';
import { times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

test.each(['sqlite', 'mysql'])(
  'on %s, twenty kills under writes lose no acknowledged write and keep no partial one',
  async (dialect) => {
    const database = await newDatabase(dialect);
    const acknowledged = [];
    let sent = 0;
    const writeUntilCut = async (admin) => {
      for (;;) {
        const name = `w${sent++}`;
        const users = [{ username: `${name} a` }, { username: `${name} b` }];
        const response = await admin.post('/roles', { name, users }).catch(() => undefined);
        if (!response) return;
        expect(response.status).toBe(201);
        acknowledged.push(name);
      }
    };
    for (const moment of fc.sample(fc.noBias(fc.nat(250)), 20)) {
      const { admin, run } = await startServer({}, { database });
      const before = acknowledged.length;
      const writers = Promise.all(times(4, () => writeUntilCut(admin)));
      await until('a first write', () => acknowledged.length > before);
      await delay(moment);
      await run.stop('SIGKILL');
      await writers;
    }

    const column = async (sql) => (await database.query(sql)).map(({ name }) => name).toSorted();
    const roles = await column('SELECT name FROM roles WHERE id > 3');
    const users = roles.flatMap((name) => [`${name} a`, `${name} b`]).toSorted();
    expect(acknowledged.filter((name) => !roles.includes(name))).toEqual([]);
    expect(await column('SELECT username AS name FROM users WHERE id > 1')).toEqual(users);
    expect(
      await column(
        'SELECT username AS name FROM users u JOIN grants g ON g.user_id = u.id AND g.role_id = u.role_id WHERE id > 1',
      ),
    ).toEqual(users);
    expect(await column('SELECT target_name AS name FROM audit_events WHERE id > 1')).toEqual(
      [...roles, ...users].toSorted(),
    );
  },
  300_000,
);
