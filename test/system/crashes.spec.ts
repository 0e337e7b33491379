import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import * as fc from 'fast-check';
import { times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { afterPassword } from '../support/factors.js';
import { registerClient } from '../support/oidc.js';
import { until } from '../support/processes.js';
import { bundledProgram } from '../support/programs.js';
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

const CONNECTIONS = 16;
/** Seldom enough that most shared commits have no refusal. */
const TAKEN_EVERY = 50;
const KILLS = ['at any time', 'after a creation', 'after a refresh'];
/** With these, a kill right after an answer falls before the commit if the answer did. */
const SLOW_COMMITS = { NODE_OPTIONS: `--import=${resolve('test/support/slow-commits.js')}` };

test.each(['sqlite', 'mysql'])(
  'on %s, kills under shared commits lose no acknowledged user or token, and keep no refused user',
  async (dialect) => {
    const database = await newDatabase(dialect);
    const start = (nextKill) =>
      startServer(
        { PUBLIC_URL: 'https://id.example', ...(nextKill?.startsWith('after') && SLOW_COMMITS) },
        { database, program: bundledProgram(process.env.TEST_BUNDLE) },
      );
    let server = await start();
    const role = await server.admin.create('/roles', { name: 'STAFF' });
    await server.admin.enrol('visitor');
    const session = await afterPassword(server.anonymous, 'visitor');
    const wiki = await registerClient(server, 'wiki');
    const chains = await Promise.all(times(CONNECTIONS, () => wiki.signIn(session)));

    const [acknowledged, refused, unexpected] = [[], [], []];
    let sent = 0;
    let killAt;
    const reach = (moment) => moment === killAt && server.run.stop('SIGKILL');
    async function create() {
      const n = sent++;
      // The request before this one may be in the same commit.
      const username = `u${n % TAKEN_EVERY === 1 ? n - 1 : n}`;
      const email = `${n}@example.com`;
      const fields = { username, email, roles: ['USER', role.id] };
      const { status, body } = await server.admin.post('/users', fields);
      if (status === 201) acknowledged.push(`${body.id} ${username} ${email}`);
      else if (status === 409) refused.push(email);
      else unexpected.push(body);
      reach('after a creation');
    }
    async function refresh(chain) {
      const { status, body } = await wiki.refresh(chain.refresh_token, server.anonymous);
      if (status === 200) Object.assign(chain, body);
      else unexpected.push(body);
      reach('after a refresh');
    }
    const untilCut = (step) =>
      step().then(
        () => untilCut(step),
        (error) => error.code ?? unexpected.push(error),
      );

    for (const [round, moment] of fc.sample(fc.noBias(fc.nat(250)), KILLS.length).entries()) {
      const before = acknowledged.length;
      const load = [
        ...times(CONNECTIONS, () => untilCut(create)),
        ...chains.map((chain) => untilCut(() => refresh(chain))),
      ];
      await until(
        'some creations and a refusal',
        () => acknowledged.length > before + CONNECTIONS && refused.length > 0,
      );
      await delay(moment);
      killAt = KILLS[round];
      reach('at any time');
      await Promise.all([server.run.ended, ...load]);
      killAt = undefined;

      server = await start(KILLS[round + 1]);
      const userinfo = await Promise.all(
        chains.map(({ access_token }) =>
          server.anonymous.bearing(access_token).status('/oidc/userinfo'),
        ),
      );
      await Promise.all(chains.map(refresh));
      expect({ round, userinfo, unexpected }).toEqual({
        round,
        userinfo: chains.map(() => 200),
        unexpected: [],
      });
    }

    const users = await database.query(`SELECT id, username, email,
      (SELECT COUNT(*) FROM grants WHERE user_id = users.id) AS grants FROM users WHERE id > 2`);
    const stored = users.map(({ id, username, email }) => `${id} ${username} ${email}`);
    const events = await database.query(
      "SELECT target_name AS name FROM audit_events WHERE target_name LIKE 'u%'",
    );
    expect({
      lost: acknowledged.filter((user) => !stored.includes(user)),
      keptThoughRefused: users.filter(({ email }) => refused.includes(email)),
      partial: users.filter(({ grants }) => Number(grants) !== 2),
      audited: events.map(({ name }) => name).toSorted(),
    }).toEqual({
      lost: [],
      keptThoughRefused: [],
      partial: [],
      audited: users.map(({ username }) => username).toSorted(),
    });
  },
  300_000,
);
