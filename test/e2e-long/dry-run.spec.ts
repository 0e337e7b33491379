import { resolve } from 'node:path';
import bcrypt from 'bcrypt';
import * as fc from 'fast-check';
import { PASSWORD, times } from '../support/client.js';
import { startServer } from '../support/server.js';
import { takeWriteLock } from '../support/write-lock.js';

const HASH = bcrypt.hashSync(PASSWORD, 4);
/** Rows are checked 500 at a time, so this many put what follows into a later batch. */
const FILLER = times(500, (n) => ({ username: `filler${n}` }));

let admin, anonymous, command, database, script;
beforeAll(async () => {
  ({ admin, anonymous, command, database } = await startServer());
  script = anonymous.bearing((await admin.create('/users/1/tokens', { name: 'script' })).secret);
  await admin.create('/roles', { name: 'TEAM' });
  await admin.post('/users/import', FILLER);
});

const send = (file, query = '', client = admin) => client.post(`/users/import?${query}`, file);
const outcomeOf = ({ status, body }) =>
  status === 200 ? { status, ...body } : { status, detail: body.detail, errors: body.errors };

/** Does a dry run and then the import, and gives the answer that both must have. */
async function agreedOn(file, query, client) {
  const dry = outcomeOf(await send(file, `${query}&dryRun=true`, client));
  expect(dry).toEqual(outcomeOf(await send(file, query, client)));
  return dry;
}

async function preview(file) {
  const { headers } = await anonymous.post('/login', { username: 'admin', password: PASSWORD });
  const part = (name, value) =>
    `--part\r\nContent-Disposition: form-data; ${name}\r\n\r\n${value}\r\n`;
  const browser = anonymous.with({
    accept: 'text/html',
    cookie: headers['set-cookie'][0].split(';')[0],
    'content-type': 'multipart/form-data; boundary=part',
  });
  const form = `${part('name="dryRun"', true)}${part('name="file"; filename="a.csv"', file)}--part--\r\n`;
  return () => browser.post('/users/import', form);
}

test('the route, the page and the command answer while another holds the write lock', async () => {
  const file = 'username,roles,password\nfiller0,NEW,long enough\nfresh,NEW,';
  const showPreview = await preview('username,roles\nfresh,TEAM');
  const release = await takeWriteLock(database);
  try {
    expect((await send(file, 'dryRun=true&existing=update&createRoles=true')).body).toMatchObject({
      created: 1,
      updated: 1,
      skipped: 0,
      warnings: [expect.stringContaining('NEW')],
    });
    expect((await showPreview()).text).toMatch(/1 to create.*fresh.*TEAM/s);
    const run = await command(['import', resolve('test/fixtures/team.htpasswd'), '--dry-run']);
    expect([run.code, run.stdout]).toEqual([0, expect.stringContaining('4 created')]);
  } finally {
    await release();
  }
});

test('writes and checks go on during a dry run, which sees one state throughout', async () => {
  const rows = times(40_000, (n) => `bulk${n},`);
  let isRunning = true;
  let written = 0;
  // Each write takes the next name that the file has, in its first batch or in its last.
  const early = times(400, (n) => `turn${2 * n},`);
  const late = times(400, (n) => `turn${2 * n + 1},`);
  const file = ['username,roles', ...early, ...rows, ...late].join('\n');
  const running = send(file, 'dryRun=true').finally(() => (isRunning = false));
  while ((await Promise.resolve(isRunning)) && written < 800) {
    await admin.create('/users', { username: `turn${written++}` });
    expect(await admin.status('/auth/check')).toBe(200);
  }
  const { errors = [] } = (await running).body;
  const lines = file.split('\n');
  const seen = errors.map(({ row }) => lines[row - 1]);
  expect(seen.toSorted()).toEqual(times(seen.length, (n) => `turn${n},`).toSorted());
  expect(written - seen.length).toBeGreaterThan(3);
});

test('a dry run of a new password ends no session, and leaves no trace', async () => {
  const { path } = await admin.enrol('stays');
  const { headers } = await anonymous.post('/login', { username: 'stays', password: PASSWORD });
  const state = () =>
    Promise.all([admin.read(path), admin.read('/audit'), database.query('SELECT * FROM counters')]);
  const before = await state();
  const file = [{ username: 'stays', password: 'another one', roles: 'UNSEEN' }];
  expect((await send(file, 'dryRun=true&existing=update&createRoles=true')).body.updated).toBe(1);
  expect(await state()).toEqual(before);
  expect(
    await anonymous.with({ cookie: headers['set-cookie'][0].split(';')[0] }).status('/me'),
  ).toBe(200);
});

describe('a dry run agrees with the import', () => {
  const UPDATE = 'existing=update';

  test('on an email that an earlier row has freed or taken', async () => {
    await admin.create('/users', { username: 'mover', email: 'old@example.com' });
    const move = [{ username: 'mover', email: 'new@example.com' }, ...FILLER];
    expect((await agreedOn([...move, { email: 'NEW@example.com' }], UPDATE)).errors).toEqual([
      { row: 502, field: 'email', code: 'duplicate-row', message: 'is a duplicate of row 1' },
    ]);
    expect(await agreedOn([...move, { email: 'OLD@example.com' }], UPDATE)).toMatchObject({
      created: 1,
      updated: 501,
    });
  });

  test('on one’s own password', async () => {
    const file = [{ username: 'admin', password: 'another one' }];
    expect((await agreedOn(file, UPDATE, script)).status).toBe(403);
  });

  test('on the last admin', async () => {
    const heir = { username: 'heir', role: 'ADMIN', passwordHash: HASH };
    const resign = { username: 'admin', roles: 'USER' };
    expect((await agreedOn([resign], UPDATE)).status).toBe(409);
    expect((await agreedOn([resign, ...FILLER, heir], UPDATE)).status).toBe(409);
    expect((await agreedOn([heir, ...FILLER, resign], UPDATE)).status).toBe(200);
    const handBack = [
      { username: 'admin', roles: 'ADMIN' },
      ...FILLER,
      { ...heir, enabled: false },
    ];
    expect((await agreedOn(handBack, UPDATE, anonymous.as('heir'))).status).toBe(200);
  });

  test('on any file, after any earlier ones', async () => {
    const often = (usual, rare) =>
      fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: rare, weight: 1 });
    const email = fc.constantFrom(
      ...'a A b c d e ß ss é e\u0301'.split(' ').map((name) => `${name}@x.org`),
    );
    const row = fc.record(
      {
        username: often(
          fc.constantFrom(...'ann ANN bob cy di ed a@x.org'.split(' ')),
          fc.constant('a\u200Bnn'),
        ),
        email: often(email, fc.constant('')),
        enabled: fc.boolean(),
        roles: fc.constantFrom(
          'USER',
          'ADMIN',
          'TEAM,GUEST',
          'FRESH',
          'TEAM (until 2099-01-01T00:00:00Z)',
        ),
        passwordHash: fc.constant(HASH),
      },
      { requiredKeys: ['email'] },
    );
    const rows = fc.array(row, { maxLength: 3 });
    const step = fc.record({
      first: rows,
      isSplit: fc.boolean(),
      last: rows,
      existing: fc.constantFrom('fail', 'skip', 'update', 'update'),
      createRoles: fc.boolean(),
    });
    let round = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 4 }), async (steps) => {
        // Names of its own keep each round apart from those before it.
        const prefix = `r${round++}.`;
        const own = ({ username, email: address, roles, ...rest }) => ({
          ...rest,
          username: username && prefix + username,
          email: address && prefix + address,
          roles: roles?.replace('FRESH', `${prefix}FRESH`),
        });
        for (const { first, isSplit, last, existing, createRoles } of steps) {
          const file = [...first.map(own), ...(isSplit ? FILLER : []), ...last.map(own)];
          const { status } = await agreedOn(
            file,
            `existing=${existing}&createRoles=${createRoles}`,
          );
          expect([200, 422]).toContain(status);
        }
      }),
      { numRuns: 12 },
    );
  });
});
