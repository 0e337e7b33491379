import { setTimeout as delay } from 'node:timers/promises';
import { times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { afterPassword } from '../support/factors.js';
import { registerClient } from '../support/oidc.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

const CHECK = '/auth/check?permission=door:open';
/** Enough for every pairing that the rounds make of a change, a user and an instance. */
const ROUNDS = 300;
/** Many, since an instance stops repeating a user's answers for a moment once they have changed. */
const USERS = 50;

test.each(['sqlite', 'mysql'])(
  'on %s, no check passes once its revocation is acknowledged, under load',
  async (dialect) => {
    const database = await newDatabase(dialect);
    const servers = [await startServer({}, { database }), await startServer({}, { database })];
    const { admin } = servers[0];
    const users = [];
    for (let n = 0; n < USERS; n++) {
      const role = await admin.create('/roles', { name: `DOOR${n}`, permissions: ['door:open'] });
      const { id } = await admin.create('/users', {
        username: `user${n}`,
        roles: ['USER', role.id],
      });
      users.push({ path: `/users/${id}`, roleId: role.id });
    }
    const issue = async (user) =>
      Object.assign(user, { token: await admin.create(`${user.path}/tokens`, { name: 'door' }) });
    for (const user of users) await issue(user);

    const changes = [
      [
        (by, { path, roleId }) => by.delete(`${path}/roles/${roleId}`),
        ({ path, roleId }) => admin.post(`${path}/roles`, { role: roleId }),
        403,
      ],
      [
        (by, { path }) => by.patch(path, { enabled: false }),
        ({ path }) => admin.patch(path, { enabled: true }),
        401,
      ],
      [(by, { path, token }) => by.delete(`${path}/tokens/${token.id}`), issue, 401],
      [
        (by, { roleId }) => by.patch(`/roles/${roleId}`, { permissions: [] }),
        ({ roleId }) => admin.patch(`/roles/${roleId}`, { permissions: ['door:open'] }),
        403,
      ],
    ];
    const state = { user: users[0], isDone: false, passes: 0 };
    const check = (n) => servers[n % 2].anonymous.bearing(state.user.token.secret).status(CHECK);
    const load = times(4, async (n) => {
      while (!state.isDone) if ((await check(n)) === 200) state.passes++;
    });
    try {
      for (let round = 0; round < ROUNDS; round++) {
        const [revoke, restore, status] = changes[round % changes.length];
        state.user = users[round % USERS];
        expect([round, ...(await Promise.all(times(2, check)))]).toEqual([round, 200, 200]);
        await revoke(servers[round % 3 ? 0 : 1].admin, state.user);
        expect([round, ...(await Promise.all(times(4, check)))]).toEqual([
          round,
          ...times(4, () => status),
        ]);
        await restore(state.user);
      }
    } finally {
      state.isDone = true;
      await Promise.all(load);
    }
    expect(state.passes).toBeGreaterThan(ROUNDS);
  },
  600_000,
);

/** A member of a helpdesk, who is signed in to an application. One role allows both. */
async function newHolder(server, n) {
  const { admin, anonymous } = server;
  const permissions = ['users:read', 'users:write'];
  const role = await admin.create('/roles', { name: `DESK${n}`, permissions });
  const { path, username } = await admin.enrol(`desk${n}`, { roles: ['USER', role.id] });
  const token = await admin.create(`${path}/tokens`, { name: 'desk' });
  const application = await registerClient(server, `app${n}`, { roles: [role.id] });
  const session = await afterPassword(anonymous, username);
  const tokens = await application.signIn(session);
  return { path, role, token, application, session, tokens, refreshToken: tokens.refresh_token };
}

let created = 0;
const createBy = async (client) =>
  (await client.post('/users', { username: `new${created++}` })).status;

/** Each gives a status. */
const USES = {
  async refresh(at, holder) {
    const { status, body } = await holder.application.refresh(holder.refreshToken, at);
    if (status === 200) holder.refreshToken = body.refresh_token;
    return status;
  },
  userinfo: (at, { tokens }) => at.bearing(tokens.access_token).status('/oidc/userinfo'),
  async introspection(at, { application, tokens }) {
    const fields = { token: tokens.access_token };
    const { status, body } = await application.post('/oidc/introspect', fields, at);
    return body.active === false ? 401 : status;
  },
  creationByToken: (at, { token }) => createBy(at.bearing(token.secret)),
  creationBySession: (at, { session }) => createBy(at.with(session.headers)),
};
const ALL = Object.keys(USES);
const OIDC = ['refresh', 'userinfo', 'introspection'];
const WRITES = ['refresh', 'creationByToken', 'creationBySession'];

/** Each with the uses that it ends. */
const REVOCATIONS = [
  ['a disabled user', ALL, ({ admin }, { path }) => admin.patch(path, { enabled: false })],
  ['a lost role', ALL, ({ admin }, { path, role }) => admin.delete(`${path}/roles/${role.id}`)],
  [
    'a revoked token',
    ['creationByToken'],
    ({ admin }, { path, token }) => admin.delete(`${path}/tokens/${token.id}`),
  ],
  [
    'a token that its application revokes',
    OIDC,
    ({ anonymous }, { application, refreshToken }) =>
      application.post('/oidc/revoke', { token: refreshToken }, anonymous),
  ],
  [
    'a sign-out everywhere',
    [...OIDC, 'creationBySession'],
    ({ admin }, { path }) => admin.post(`${path}/sign-out`),
  ],
  ['a deleted application', OIDC, ({ admin }, { application }) => admin.delete(application.path)],
  [
    'a replaced client secret',
    ['refresh', 'introspection'],
    ({ admin }, { application }) => admin.post(`${application.path}/secret`),
  ],
];

test.each(['sqlite', 'mysql'])(
  'on %s, no token is used and no user created once a revocation is acknowledged, under load',
  async (dialect) => {
    const database = await newDatabase(dialect);
    const start = () => startServer({ PUBLIC_URL: 'https://id.example' }, { database });
    const servers = [await start(), await start()];
    // All are made first, since no answer is repeated about a user who has just changed.
    const holders = [];
    while (holders.length < 2 * REVOCATIONS.length)
      holders.push(await newHolder(servers[0], holders.length));

    for (const [round, holder] of holders.entries()) {
      const [revocation, ended, revoke] = REVOCATIONS[round % REVOCATIONS.length];
      // An address for each round keeps its refusals from throttling the next.
      const at = servers[round % 2].anonymous.from(`192.0.2.${round + 1}`);
      const answers = [];
      const state = { phase: 'before' };
      const send = async (use) => {
        const { phase } = state;
        answers.push({ use, phase, status: await USES[use](at, holder) });
      };
      const statusesOf = (use, phase) =>
        answers.filter((sent) => sent.use === use && sent.phase === phase).map((a) => a.status);
      const load = [...ALL, ...ALL].map(async (use) => {
        while (state.phase !== 'done') {
          if (WRITES.includes(use)) await state.overdue;
          await send(use);
        }
      });
      try {
        await until('each use', () => ALL.every((use) => statusesOf(use, 'before').length > 2));
        const failedBefore = answers.filter(({ status }) => status >= 300);
        const revoking = revoke(servers[1 - (round % 2)], holder);
        // SQLite's lock has no queue, so an instance that writes without a pause can keep it for seconds.
        await Promise.race([revoking, delay(150)]);
        const { status } = await (state.overdue = revoking);
        state.phase = 'after';
        await Promise.all(ALL.map(send));
        expect({ revocation, failedBefore, isAcknowledged: status < 300 }).toEqual({
          revocation,
          failedBefore: [],
          isAcknowledged: true,
        });
      } finally {
        state.phase = 'done';
        await Promise.all(load);
      }
      expect({
        revocation,
        stillWorking: ALL.filter((use) => statusesOf(use, 'after').some((status) => status < 300)),
        errors: answers.filter(({ status }) => status > 403),
      }).toEqual({
        revocation,
        stillWorking: ALL.filter((use) => !ended.includes(use)),
        errors: [],
      });
    }
  },
  300_000,
);
