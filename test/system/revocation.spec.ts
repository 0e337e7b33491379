import { times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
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
