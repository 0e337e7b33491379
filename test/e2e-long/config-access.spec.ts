import * as fc from 'fast-check';
import { HOUR, inMs, times, walk } from '../support/client.js';
import { addTotp } from '../support/factors.js';
import { startServer } from '../support/server.js';
import { takeWriteLock } from '../support/write-lock.js';

const USERS = times(9, (n) => `user${9 - n}`);
const ROLES = ['A', 'B', 'C', 'D', 'E'];
const PERMISSIONS = ['doc:read', 'doc:write', 'users:read'];
const APPLICATIONS = ['one', 'two'];
const OF_ADMIN = ['audit:read', 'metrics:read', 'roles:read', 'users:provision', 'users:write'];
/** In the order of a plan. */
const SUBJECTS = Object.entries({
  role: [...ROLES, 'ADMIN', 'GUEST', 'USER'],
  permission: [...PERMISSIONS, ...OF_ADMIN],
  application: APPLICATIONS,
}).flatMap(([type, names]) => names.toSorted().map((name) => ({ type, name })));
const RUNS = 30;

let admin, database;
const paths = {};
beforeAll(async () => {
  const server = await startServer();
  database = server.database;
  admin = server.admin.bearing(
    (await server.admin.create('/users/1/tokens', { name: 'ci' })).secret,
  );
  for (const [n, username] of USERS.entries()) {
    const { path, client } = await admin.enrol(username, { role: n % 2 ? 'USER' : 'GUEST' });
    paths[username] = path;
    if (n % 3 === 0) await addTotp(client, path);
  }
});

/** A role includes only those after it in a random order, so that there is no cycle. */
const rolesOf = (order) =>
  fc.tuple(
    ...order.map((name, n) =>
      fc.record({
        name: fc.constant(name),
        permissions: fc.subarray(PERMISSIONS, { maxLength: 2 }),
        includes: fc.subarray(
          // USER must never lead to ADMIN.
          [...order.slice(n + 1), n < order.indexOf('USER') ? 'ADMIN' : 'GUEST'],
          { maxLength: Math.min(2, order.length - n) },
        ),
        members: fc.option(fc.subarray(USERS, { maxLength: 5 }), { nil: undefined, freq: 2 }),
      }),
    ),
  );

const applicationsOf = (roles) =>
  fc.subarray(APPLICATIONS).chain((names) =>
    fc.tuple(
      ...names.map((name) =>
        fc.record({
          name: fc.constant(name),
          roles: fc.subarray(roles, { maxLength: 2 }),
          requiresSecondFactor: fc.boolean(),
        }),
      ),
    ),
  );

const documents = fc
  .shuffledSubarray(ROLES, { minLength: 2 })
  .chain((names) => fc.nat(names.length).map((at) => names.toSpliced(at, 0, 'USER')))
  .chain((order) => fc.record({ roles: rolesOf(order), applications: applicationsOf(order) }));

const userEdits = fc.array(
  fc.record({
    username: fc.constantFrom(...USERS),
    enabled: fc.constantFrom(true, true, false),
    role: fc.constantFrom(...ROLES),
    hasExpired: fc.boolean(),
  }),
  { maxLength: 3 },
);

/** Enables or disables a user, and gives them a grant with an end if the role exists. */
async function edit({ username, enabled, role, hasExpired }) {
  const path = paths[username];
  expect((await admin.patch(path, { enabled })).status).toBe(200);
  const { status, body } = await admin.post(`${path}/roles`, { role, expiresAt: inMs(HOUR) });
  if (status < 300 && hasExpired)
    await database.query(
      `UPDATE grants SET expires_at = 1 WHERE user_id = ${path.split('/')[2]} AND role_id = ${body.id} AND expires_at > 0`,
    );
}

const review = () =>
  Promise.all(
    SUBJECTS.map(async ({ type, name }) =>
      (await walk(admin, `/access?${type}=${name}`)).map(({ user }) => user.username).toSorted(),
    ),
  );

const differenceOf = (before, after) =>
  SUBJECTS.flatMap((subject, n) => {
    const gained = after[n].filter((name) => !before[n].includes(name));
    const lost = before[n].filter((name) => !after[n].includes(name));
    const examples = [...lost.slice(0, 3), ...gained.slice(0, 3)];
    return examples.length > 0
      ? { ...subject, gained: gained.length, lost: lost.length, examples }
      : [];
  });

test("a plan's access is the difference of the reviews before and after it is applied", async () => {
  const seen = new Set();
  // Each run starts from what the last one left, so a failure cannot be shrunk.
  await fc.assert(
    fc.asyncProperty(userEdits, documents, fc.boolean(), async (edits, document, prune) => {
      for (const one of edits) await edit(one);
      const before = await review();
      const plan = await admin.post(`/config/plan?prune=${prune}`, document);
      const applied = await admin.put(`/config?prune=${prune}`, document);
      expect([plan.status, plan.body]).toEqual([200, applied.body]);
      expect(plan.body.access).toEqual(differenceOf(before, await review()));
      for (const { type, action } of plan.body.changes) seen.add(`${action} ${type}`);
    }),
    { numRuns: RUNS, endOnFailure: true },
  );
  expect([...seen].toSorted()).toEqual(
    ['create', 'delete', 'update'].flatMap((action) => [`${action} application`, `${action} role`]),
  );
});

test('a plan counts users beyond its first batch, while another holds the write lock', async () => {
  await admin.create('/roles', { name: 'CROWD' });
  const crowd = times(2100, (n) => ({ username: `crowd${9999 - n}`, roles: 'CROWD' }));
  expect((await admin.post('/users/import', crowd)).status).toBe(200);
  const release = await takeWriteLock(database);
  try {
    const roles = [{ name: 'CROWD', permissions: ['hall:enter'] }];
    expect((await admin.post('/config/plan', { roles })).body.access).toEqual([
      {
        type: 'permission',
        name: 'hall:enter',
        gained: 2100,
        lost: 0,
        examples: ['crowd7900', 'crowd7901', 'crowd7902'],
      },
    ]);
  } finally {
    await release();
  }
});
