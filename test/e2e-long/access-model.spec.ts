import * as fc from 'fast-check';
import { AccessModel } from '../support/access-model.js';
import { HOUR, names, PASSWORD } from '../support/client.js';
import { newClock } from '../support/clock.js';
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
const PERMISSIONS = ['p:1', 'p:2', 'users:write'];
const isoOf = (end) => (end === Infinity ? null : new Date(end).toISOString());

/** A real server beside the model. Each step tells both the same thing. */
async function newWorld() {
  const clock = newClock();
  const start = clock.now();
  const server = await startServer(clock.settings);
  const { admin, anonymous } = server;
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
  await admin.create('/applications', { name: 'api', audience: 'urn:api' });
  let registered = 0;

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
    permit: (client, name, permissions) => client.patch(role(name), { permissions }),
    deleteRole: (client, name, members) => client.delete(`${role(name)}?members=${members}`),
    register(client, field, target) {
      const name = `app-${++registered}`;
      const values = {
        audience: `urn:${name}`,
        apis: ['api'],
        serviceUser: target,
        deviceFlow: true,
      };
      return client.post('/applications', { name, [field]: values[field] });
    },
  };
  // Grants end on the hour, and the test's own minutes never reach the next one.
  let hour = 0;
  const endIn = (hours) => start + (hour + hours) * HOUR;
  const wait = async (hours) => {
    model.expire(endIn(hours));
    hour += hours;
    await clock.advance(hours * HOUR, server);
  };

  const past = [];
  /** `renamed` and `disabled` are what holds for this instant alone. */
  const record = async ({ renamed = {}, disabled } = {}) => {
    const state = Object.assign(new AccessModel(), structuredClone({ ...model }));
    past.push({
      at: await clock.mark(),
      state,
      ids: new Map(ids),
      nameOf: (name) => renamed[name] ?? name,
      disabled,
    });
  };
  const briefly = async (path, change, undo, exception) => {
    const client = anAdmin();
    expect((await client.patch(path, change)).status).toBe(200);
    await record(exception);
    expect((await client.patch(path, undo)).status).toBe(200);
  };
  const interludes = {
    wait,
    renameRole: (name) =>
      briefly(role(name), { name: 'OTHER' }, { name }, { renamed: { [name]: 'OTHER' } }),
    // Not an admin, who could not undo it.
    renameUser: (username) =>
      model.isAdmin(username) ||
      briefly(
        user(username),
        { username: 'other' },
        { username },
        { renamed: { [username]: 'other' } },
      ),
    disable: (username) =>
      model.isAdmin(username) ||
      briefly(user(username), { enabled: false }, { enabled: true }, { disabled: username }),
  };
  return {
    admin,
    anonymous,
    model,
    anAdmin,
    user,
    role,
    requests,
    interludes,
    replenish,
    endIn,
    record,
    past,
  };
}

async function expectHistory(client, { at, state, ids, nameOf, disabled }, everyId) {
  const usernames = [...state.grants.keys()].toSorted((a, b) => ids.get(a) - ids.get(b));
  /** The chain must be one that the model had, from a grant that ends last to a role that gives it. */
  const expectChain = (username, { via, expiresAt }, gives) => {
    const chain = via.map((shown) =>
      [...state.includes.keys()].find((name) => nameOf(name) === shown),
    );
    const end = Math.max(
      ...[...state.held(username)].filter(([name]) => gives(name)).map(([, until]) => until),
    );
    expect([at, state.grants.get(username).get(chain[0]), gives(chain.at(-1)), expiresAt]).toEqual([
      at,
      end,
      true,
      isoOf(end),
    ]);
    chain.slice(1).forEach((inner, n) => expect(state.includes.get(chain[n])).toContain(inner));
  };
  const questions = [
    ...[...state.includes.keys()].map((role) => [{ role: nameOf(role) }, (name) => name === role]),
    ...PERMISSIONS.map((permission) => [
      { permission },
      (name) => state.permissionsOf(name).includes(permission),
    ]),
  ];
  for (const [question, gives] of questions) {
    const holders = await client.read(`/access?${new URLSearchParams({ ...question, at })}`);
    const expected = usernames.filter(
      (username) => username !== disabled && [...state.held(username).keys()].some(gives),
    );
    expect([at, question, holders.map(({ user }) => user)]).toEqual([
      at,
      question,
      expected.map((username) => ({ id: ids.get(username), username: nameOf(username) })),
    ]);
    holders.forEach((holder, n) => expectChain(expected[n], holder, gives));
  }
  for (const username of usernames) {
    const { roles, permissions } = await client.read(
      `/users/${ids.get(username)}/authorities?at=${at}`,
    );
    const held = [...state.held(username)].map(([name, end]) => [nameOf(name), isoOf(end)]);
    expect(Object.fromEntries(roles.map(({ name, expiresAt }) => [name, expiresAt]))).toEqual(
      Object.fromEntries(held),
    );
    expect(names(permissions)).toEqual([...state.permitted(username)].toSorted());
  }
  const absent = everyId.findLast((id) => usernames.every((username) => ids.get(username) !== id));
  expect(await client.status(`/users/${absent ?? 9999}/authorities?at=${at}`)).toBe(404);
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
  step(10, 'grant', actor, someone, anyRole, fc.constantFrom(Infinity, Infinity, 1, 2, 3)),
  step(6, 'revoke', actor, someone, anyRole),
  step(4, 'include', actor, custom, fc.uniqueArray(anyRole, { maxLength: 2 })),
  step(2, 'removeFactor', actor, someone),
  step(2, 'makeLink', actor, someone),
  step(1, 'deleteUser', actor, someone),
  step(1, 'deleteRole', actor, custom, fc.constantFrom('revoke', 'delete')),
  step(1, 'permit', actor, fc.constantFrom('R1', 'R2', 'R3'), fc.subarray(['p:1', 'p:2'])),
  step(
    2,
    'register',
    actor,
    fc.constantFrom('audience', 'apis', 'serviceUser', 'deviceFlow'),
    someone,
  ),
  step(2, 'wait', fc.constantFrom(1, 2)),
  step(1, 'renameRole', custom),
  step(1, 'renameUser', someone),
  step(1, 'disable', someone),
);

/** So that every kind of answer and of change comes up, whatever the seed. */
const OPENING = [
  ['grant', 'admin', 'one', 'R2', Infinity],
  ['grant', 'admin', 'one', 'R2', Infinity],
  ['revoke', 'one', 'one', 'R2'],
  ['revoke', 'admin', 'one', 'R2'],
  ['revoke', 'admin', 'one', 'R2'],
  ['deleteUser', 'admin', 'admin'],
  ['grant', 'admin', 'one', 'R3', 1],
  ['include', 'admin', 'R3', ['R2']],
  ['renameRole', 'R3'],
  ['renameUser', 'one'],
  ['disable', 'two'],
  ['wait', 1],
  ['deleteRole', 'admin', 'R3', 'revoke'],
  ['register', 'desk', 'serviceUser', 'one'],
  ['register', 'admin', 'serviceUser', 'admin'],
  ['register', 'admin', 'serviceUser', 'one'],
  ['deleteUser', 'admin', 'one'],
];

// The databases share the sequences, since each takes half a minute or more.
test.each(globalThis.DIALECT === 'sqlite' ? [0, 1] : [2])(
  'random sequence %d agrees with the model, now and in its past, escalates no one and keeps an admin',
  async (n) => {
    const world = await newWorld();
    const { model, anonymous, requests } = world;
    const statuses = new Set();
    const act = async (move) => {
      const [kind, who, ...rest] = move[0] === 'grant' ? move.with(4, world.endIn(move[4])) : move;
      const before = model.held(who);
      const { status } = await requests[kind](anonymous.as(who), ...rest);
      expect([...move, status]).toEqual([...move, model[kind](who, ...rest)]);
      statuses.add(status);
      const after = before.has('ADMIN') || !model.grants.has(who) ? [] : [...model.held(who)];
      const gains = after.filter(([name, end]) => !(before.get(name) >= end));
      expect(gains.filter(([name]) => !['USER', 'GUEST'].includes(name))).toEqual([]);
    };
    const seed = fc.readConfigureGlobal().seed + n;
    for (const move of [...OPENING, ...fc.sample(steps, { numRuns: 120, seed })]) {
      await (world.interludes[move[0]]?.(move[1]) ?? act(move));
      await world.record();
      expect(model.hasAdminBesides()).toBe(true);
      await expectAgreement(world);
      await world.replenish();
    }
    const everyId = [
      ...new Set(
        world.past.flatMap(({ state, ids }) =>
          [...state.grants.keys()].map((name) => ids.get(name)),
        ),
      ),
    ];
    for (const instant of world.past) await expectHistory(world.anAdmin(), instant, everyId);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 204, 403, 404, 409]));
  },
  300_000,
);
