import * as fc from 'fast-check';
import { AccessModel } from '../support/access-model.js';
import { HOUR, names, PASSWORD, times } from '../support/client.js';
import { startServer } from '../support/server.js';

const ROLES = { DESK: ['users:write', 'users:read'], R1: ['p:1'], R2: ['p:2'], R3: ['p:3', 'p:1'] };
const USERS = {
  admin: ['ADMIN'],
  deputy: ['USER'],
  desk: ['DESK', 'R1'],
  clerk: ['DESK'],
  one: ['R1'],
  two: ['R2', 'USER'],
};
const ENDS = [Infinity, Infinity, ...[1, 2, 3].map((hours) => Date.now() + hours * HOUR)];
const isoOf = (end) => (end === Infinity ? null : new Date(end).toISOString());

/** A real server beside the model. Each step tells both the same thing. */
async function newWorld() {
  const { admin, anonymous, database } = await startServer();
  const model = new AccessModel();
  const ids = new Map(Object.entries({ ADMIN: 1, USER: 2, GUEST: 3, admin: 1 }));
  const anAdmin = () => anonymous.as([...model.grants.keys()].find((name) => model.isAdmin(name)));
  model.grants.set('admin', new Map([['ADMIN', Infinity]]));

  async function replenish() {
    for (const [name, permissions] of Object.entries(ROLES)) {
      if (model.includes.has(name)) continue;
      ids.set(name, (await anAdmin().create('/roles', { name, permissions })).id);
      model.includes.set(name, []);
      model.permissions.set(name, permissions);
    }
    for (const [username, roles] of Object.entries(USERS)) {
      if (model.grants.has(username)) continue;
      ids.set(
        username,
        (await anAdmin().create('/users', { username, roles, password: PASSWORD })).id,
      );
      model.grants.set(username, new Map(roles.map((role) => [role, Infinity])));
    }
  }
  await replenish();

  const user = (name) => `/users/${ids.get(name)}`;
  const role = (name) => `/roles/${ids.get(name)}`;
  const requests = {
    grant: (client, target, name, end) =>
      client.post(`${user(target)}/roles`, { role: name, expiresAt: isoOf(end) }),
    revoke: (client, target, name) => client.delete(user(target) + role(name)),
    deleteUser: (client, target) => client.delete(user(target)),
    async removeFactor(client, target) {
      const owner = anonymous.as(target);
      const path = `${user(target)}/factors`;
      const [factor = await owner.create(path, { type: 'totp' })] = await owner.read(path);
      return client.delete(`${path}/${factor.id}`);
    },
    makeLink: (client, target) => client.post(`${user(target)}/password-link`, {}),
    include: (client, name, includes) => client.patch(role(name), { includes }),
    deleteRole: (client, name, members) => client.delete(`${role(name)}?members=${members}`),
  };
  // Time cannot be hurried, so the grants that would end first are moved into the past.
  const expire = async (end) => {
    await database.query(`UPDATE grants SET expires_at = 1 WHERE expires_at <= ${end}`);
    // An edit by SQL must be announced, or a check could be repeated for another second.
    await database.query(
      `UPDATE recent_changes SET stamp = '${process.hrtime.bigint()}', history = '[]'`,
    );
  };
  return { admin, anonymous, model, anAdmin, user, role, requests, replenish, expire };
}

async function expectAgreement({ anonymous, model, anAdmin, user, role }) {
  const usernames = [...model.grants.keys()];
  for (const username of usernames) {
    const client = anonymous.as(username);
    const { roles, permissions } = await client.read(`${user(username)}/authorities`);
    const held = model.held(username);
    expect(Object.fromEntries(roles.map(({ name, expiresAt }) => [name, expiresAt]))).toEqual(
      Object.fromEntries([...held].map(([name, end]) => [name, isoOf(end)])),
    );
    expect(names(permissions)).toEqual([...model.permitted(username)].toSorted());
    for (const { name, via } of roles) {
      expect([model.grants.get(username).get(via[0]), via.at(-1)]).toEqual([held.get(name), name]);
      via.slice(1).forEach((inner, n) => expect(model.includes.get(via[n])).toContain(inner));
    }
    const { status, headers } = await client.get('/auth/check?permission=p:1');
    expect([status, headers['remote-groups']]).toEqual(
      model.permitted(username).has('p:1')
        ? [200, [...held.keys()].toSorted().join()]
        : [403, undefined],
    );
  }
  for (const name of model.includes.keys()) {
    const members = await anAdmin().read(`${role(name)}/users?effective=true&sort=username`);
    expect(names(members)).toEqual(
      usernames.filter((username) => model.held(username).has(name)).toSorted(),
    );
  }
}

const someone = fc.constantFrom(...Object.keys(USERS));
const actor = fc.oneof(someone, fc.constantFrom('admin', 'desk'));
const custom = fc.constantFrom(...Object.keys(ROLES));
const anyRole = fc.oneof(custom, fc.constantFrom('ADMIN', 'USER', 'GUEST', 'R1'));
const step = (weight, kind, ...parts) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(kind), ...parts),
});
const steps = fc.oneof(
  step(10, 'grant', actor, someone, anyRole, fc.constantFrom(...ENDS)),
  step(6, 'revoke', actor, someone, anyRole),
  step(4, 'include', actor, custom, fc.uniqueArray(anyRole, { maxLength: 2 })),
  step(2, 'removeFactor', actor, someone),
  step(2, 'makeLink', actor, someone),
  step(1, 'deleteUser', actor, someone),
  step(1, 'deleteRole', actor, custom, fc.constantFrom('revoke', 'delete')),
  step(1, 'expire', fc.constantFrom(...ENDS.slice(2))),
);

/** So that every kind of answer comes up, whatever the seed. */
const OPENING = [
  ['grant', 'admin', 'one', 'R2', Infinity],
  ['grant', 'admin', 'one', 'R2', Infinity],
  ['revoke', 'one', 'one', 'R2'],
  ['revoke', 'admin', 'one', 'R2'],
  ['revoke', 'admin', 'one', 'R2'],
  ['deleteUser', 'admin', 'admin'],
];

test.each(times(3, (n) => n))(
  'random sequence %d agrees with the model, escalates no one and keeps an admin',
  async (n) => {
    const world = await newWorld();
    const { model, anonymous, requests } = world;
    const statuses = new Set();
    const act = async (move) => {
      const [kind, who, ...rest] = move;
      const before = model.held(who);
      const { status } = await requests[kind](anonymous.as(who), ...rest);
      expect([...move, status]).toEqual([...move, model[kind](who, ...rest)]);
      statuses.add(status);
      const after = before.has('ADMIN') || !model.grants.has(who) ? [] : [...model.held(who)];
      const gains = after.filter(([name, end]) => !(before.get(name) >= end));
      expect(gains.filter(([name]) => !['USER', 'GUEST'].includes(name))).toEqual([]);
    };
    const expire = async ([, who]) => {
      await world.expire(who);
      model.expire(who);
    };
    const seed = fc.readConfigureGlobal().seed + n;
    for (const move of [...OPENING, ...fc.sample(steps, { numRuns: 120, seed })]) {
      await (move[0] === 'expire' ? expire(move) : act(move));
      expect(model.hasAdminBesides()).toBe(true);
      await expectAgreement(world);
      await world.replenish();
    }
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 204, 403, 404, 409]));
  },
);
