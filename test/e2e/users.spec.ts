import { fieldsAtFault, FORMS, HAL, HOUR, inMs, names, tally, times } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, url;
beforeAll(async () => {
  ({ admin, url } = await startServer());
  for (const name of ['A', 'B', 'C']) await admin.create('/roles', { name });
});

const rolesOf = (user) => [user.role.name, names(user.roles)];

describe('creating', () => {
  test('answers 201 with the location and the user, and no password', async () => {
    const { status, headers, body } = await admin.post('/users', {
      email: ' Ann@Example.com ',
      password: 'long enough',
    });
    const role = {
      id: 2,
      name: 'USER',
      description: 'Normal user',
      links: [{ rel: 'self', href: `${url}/roles/2` }],
    };
    expect([status, headers.location]).toEqual([201, `${url}/users/${body.id}`]);
    expect(body).toEqual({
      id: expect.any(Number),
      username: 'Ann@Example.com',
      email: 'Ann@Example.com',
      firstName: null,
      lastName: null,
      mobile: null,
      language: null,
      externalId: null,
      attributes: {},
      enabled: true,
      hasSecondFactor: false,
      hasUnconfirmedEmail: false,
      lastSeenAt: null,
      role,
      roles: [{ ...role, expiresAt: null }],
      createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
      updatedAt: body.createdAt,
      links: expect.arrayContaining([{ rel: 'self', href: headers.location }]),
    });
    expect(await admin.read(headers.location)).toEqual(body);
  });

  test.each([
    [{}, 'username'],
    [{ username: ' ' }, 'username'],
    [{ username: 'a:b' }, 'username'],
    [{ username: 'a\u0000b' }, 'username'],
    [{ username: '\ud800' }, 'username'],
    [{ username: 'x'.repeat(255) }, 'username'],
    [{ email: 'a:b@example.com' }, 'username'],
    [{ username: 'x', email: 'nowhere' }, 'email'],
    [{ username: 'x', password: 'short' }, 'password'],
    [{ username: 'x', password: 'long enough', passwordConfirm: 'other' }, 'passwordConfirm'],
    [{ username: 'x', enabled: 'yes' }, 'enabled'],
    [{ username: 'x', nickname: 'y' }, 'nickname'],
    [{ username: 'x', role: 'MISSING' }, 'role'],
    [{ username: 'x', role: { name: 'MISSING' } }, 'role'],
    [{ username: 'x', role: { id: 2, name: 'ADMIN' } }, 'role'],
    [{ username: 'x', role: 'A', roles: ['B'] }, 'role'],
    [{ username: 'x', roles: ['A', 999] }, 'roles[1]'],
    [
      { username: 'x', roles: [{ name: 'A', expiresAt: '2001-01-01T00:00:00Z' }] },
      'roles[0].expiresAt',
    ],
  ])('refuses %j, naming %s', async (body, field) => {
    expect(fieldsAtFault(await admin.post('/users', body))).toEqual([422, field]);
  });

  test('names are unique in any case and spelling, but accents distinguish', async () => {
    for (const username of ['josé', 'jose', 'ΟΔΟΣ', '😀', '😁', '𐐀'.repeat(254), 'ﬃ'.repeat(254)]) {
      expect((await admin.create('/users', { username })).username).toBe(username);
    }
    for (const username of ['JOSÉ', 'jose\u0301', ' jose ', 'οδοσ', '𐐨'.repeat(254)]) {
      expect(fieldsAtFault(await admin.post('/users', { username }))).toEqual([409, 'username']);
    }
  });

  test('takes a form', async () => {
    const form = new URLSearchParams(
      'username=form&email=&enabled=false&roles=A&roles=2&password=',
    );
    const user = await admin.create('/users', form);
    expect([user.email, user.enabled, ...rolesOf(user)]).toEqual([null, false, 'A', ['A', 'USER']]);
  });

  test('makes a described role in the same transaction', async () => {
    const roles = [{ name: 'NEW', description: 'Made on the way' }];
    expect((await admin.post('/users', { username: 'admin', roles })).status).toBe(409);
    expect(await admin.read('/roles?name=NEW')).toEqual([]);
    expect((await admin.create('/users', { username: 'pioneer', roles })).role).toMatchObject(
      roles[0],
    );
  });

  test('never reuses an id', async () => {
    const { id } = await admin.create('/users', { username: 'brief' });
    expect((await admin.delete(`/users/${id}`)).status).toBe(204);
    expect(await admin.status(`/users/${id}`)).toBe(404);
    expect((await admin.create('/users', { username: 'brief' })).id).toBeGreaterThan(id);
  });
});

describe('editing', () => {
  test('PATCH merges, and PUT replaces the profile alone', async () => {
    const { path, client } = await admin.enrol('edit', {
      firstName: 'F',
      lastName: 'L',
      mobile: '1',
      roles: ['A', 'B'],
    });
    const patched = await admin
      .with({ 'content-type': 'application/merge-patch+json' })
      .patch(path, { firstName: 'G', mobile: null });
    expect(patched.body).toMatchObject({ firstName: 'G', lastName: 'L', mobile: null });
    const { body } = await admin.put(path, { username: 'edit', mobile: '2' });
    expect([body.firstName, body.mobile, ...rolesOf(body)]).toEqual([null, '2', 'A', ['A', 'B']]);
    expect(await client.status('/me')).toBe(200);
    const refused = await admin.patch(path, { password: 'long enough' });
    expect([refused.status, refused.body.detail]).toEqual([
      422,
      expect.stringContaining('/password'),
    ]);
  });

  test.each(['application/json', HAL, FORMS])('GET, edit, PUT works in %s', async (type) => {
    const { path, client } = await admin.enrol(type, {
      roles: ['A', { name: 'B', expiresAt: inMs(HOUR) }],
    });
    for (const [lastName, caller] of Object.entries({ ByAdmin: admin, BySelf: client })) {
      const editor = caller.with({ accept: type, 'content-type': type });
      const before = await editor.read(path);
      const { body } = await editor.put(path, { ...before, lastName });
      expect(body).toMatchObject({ lastName, roles: before.roles, role: before.role });
    }
  });

  test('the primary role is permanent and among the roles, whatever is taken away', async () => {
    const { path, ...user } = await admin.enrol('primary', {
      roles: [{ name: 'A', expiresAt: inMs(HOUR) }, 'C', 'B', 'c'],
    });
    expect(rolesOf(user)).toEqual(['C', ['A', 'C', 'B']]);
    expect(rolesOf((await admin.patch(path, { role: 'USER' })).body)).toEqual([
      'USER',
      ['A', 'B', 'USER'],
    ]);
    expect(rolesOf((await admin.patch(path, { roles: ['C', 'USER', 'B'] })).body)).toEqual([
      'USER',
      ['B', 'USER', 'C'],
    ]);
    await admin.delete(`${path}/roles/2`);
    expect(rolesOf(await admin.read(path))).toEqual(['B', ['B', 'C']]);
    await admin.post(`${path}/roles`, { role: 'B', expiresAt: inMs(HOUR) });
    expect(rolesOf(await admin.read(path))).toEqual(['C', ['B', 'C']]);
    expect(rolesOf((await admin.patch(path, { roles: [] })).body)).toEqual(['GUEST', ['GUEST']]);
    expect(
      fieldsAtFault(await admin.post(`${path}/roles`, { role: 'GUEST', expiresAt: inMs(HOUR) })),
    ).toEqual([422, 'expiresAt']);
  });

  test('a grant is 201, an update of it 200, and a revocation 204 and then 404', async () => {
    const { path } = await admin.enrol('grantee');
    const granted = await admin.post(`${path}/roles`, {
      role: { id: 4 },
      expiresAt: '2099-01-01T01:00:00+01:00',
    });
    expect(granted).toMatchObject({
      status: 201,
      body: { name: 'A', expiresAt: '2099-01-01T00:00:00.000Z' },
    });
    expect(await admin.post(`${path}/roles`, { role: 'a' })).toMatchObject({
      status: 200,
      body: { expiresAt: null },
    });
    expect(names(await admin.read(`${path}/roles`))).toEqual(['USER', 'A']);
    expect((await admin.delete(granted.headers.location)).status).toBe(204);
    expect((await admin.delete(granted.headers.location)).status).toBe(404);
  });
});

describe('conditional requests', () => {
  test('304 holds only while the representation is unchanged', async () => {
    const role = await admin.create('/roles', { name: 'TAGGED' });
    const { path, client } = await admin.enrol('cached', { role: 'TAGGED' });
    const ifNoneMatch = { 'if-none-match': `W/${(await admin.get(path)).headers.etag}` };
    expect(await admin.with(ifNoneMatch).get(path)).toMatchObject({ status: 304, text: '' });
    expect(await admin.with(ifNoneMatch).accepting(HAL).status(path)).toBe(200);
    expect(await client.with(ifNoneMatch).status(path)).toBe(200);
    await admin.patch(`/roles/${role.id}`, { description: 'Changed' });
    expect(await admin.with(ifNoneMatch).status(path)).toBe(200);
  });

  test.each([
    ['/users', { username: 'raced' }, 'lastName'],
    ['/roles', { name: 'RACED' }, 'description'],
  ])('of racing writes to %s with one tag, one wins', async (collection, body, field) => {
    const { location, etag } = (await admin.accepting(HAL).post(collection, body)).headers;
    const editor = admin.with({ 'if-match': `"other", W/${etag}` });
    const responses = await Promise.all(
      times(8, (n) => editor.patch(location, { [field]: `v${n}` })),
    );
    expect(tally(responses)).toEqual({ 200: 1, 412: 7 });
    expect((await editor.delete(location)).status).toBe(412);
    expect((await admin.with({ 'if-match': '*' }).delete(location)).status).toBe(204);
  });
});

describe('searching', () => {
  beforeAll(async () => {
    await admin.create('/users', {
      username: 's_1',
      email: 'one@find.example',
      firstName: 'ÉMILE',
      role: 'C',
    });
    await admin.create('/users', {
      username: 'sx1',
      lastName: '100% "sure"\\',
      enabled: false,
      role: 'C',
    });
    const { id } = await admin.create('/users', { username: 'renamed', lastName: 'Former' });
    await admin.patch(`/users/${id}`, { lastName: '王小明' });
  });

  test.each([
    [{ q: 's_1' }, ['s_1']],
    [{ q: '%' }, ['sx1']],
    [{ q: '"sure"\\' }, ['sx1']],
    [{ q: 'émi' }, ['s_1']],
    [{ q: 'emile' }, []],
    [{ q: 'FIND.EX' }, ['s_1']],
    [{ q: '小明' }, ['renamed']],
    [{ q: '王小明' }, ['renamed']],
    [{ q: 'former' }, []],
    [{ q: "' OR 1=1 --" }, []],
    [{ username: 'S_1' }, ['s_1']],
    [{ username: '' }, []],
    [{ email: 'ONE@find.example' }, ['s_1']],
    [{ role: 'c', enabled: 'false' }, ['sx1']],
    [{ role: '6', q: '1', sort: 'username,desc' }, ['sx1', 's_1']],
    [{ role: 'MISSING' }, []],
  ])('%j finds %j', async (query, found) => {
    expect(names(await admin.read(`/users?${new URLSearchParams(query)}`))).toEqual(found);
  });
});

describe('attributes and the external id', () => {
  test('PATCH merges attributes by name in any case, and PUT replaces those that it has', async () => {
    const { path } = await admin.enrol('described', {
      externalId: 'E-1',
      attributes: { title: 'Chef', floor: '2' },
    });
    const after = async (method, body) => {
      const { externalId, attributes } = (await admin.send(method, path, body)).body;
      return [externalId, attributes];
    };
    expect(
      await after('PATCH', { attributes: { Title: ' Cook ', floor: null, constructor: 'x' } }),
    ).toEqual(['E-1', { title: 'Cook', constructor: 'x' }]);
    expect((await admin.read('/audit'))[0].changes).toEqual({
      'attributes.title': { from: 'Chef', to: 'Cook' },
      'attributes.floor': { from: '2', to: null },
      'attributes.constructor': { from: null, to: 'x' },
    });
    expect(await after('PUT', { username: 'described' })).toEqual([
      'E-1',
      { title: 'Cook', constructor: 'x' },
    ]);
    expect(await after('PUT', { username: 'described', attributes: { a: '1' } })).toEqual([
      'E-1',
      { a: '1' },
    ]);
    expect(
      await after('PATCH', new URLSearchParams({ attributes: 'room: 1:2\r\n\r\nb:x' })),
    ).toEqual(['E-1', { room: '1:2', b: 'x' }]);
    expect(await after('PATCH', { attributes: null, externalId: null })).toEqual([null, {}]);
  });

  test.each([
    [{ 'no spaces': 'x' }, 'attributes.no spaces'],
    [{ a: 1 }, 'attributes.a'],
    [{ a: 'two\nlines' }, 'attributes.a'],
    [{ a: '1', A: '2' }, 'attributes.A'],
    ['no colon', 'attributes'],
    [['a'], 'attributes'],
    [Object.fromEntries(times(51, (n) => [`a${n}`, 'x'])), 'attributes'],
  ])('refuses %j', async (attributes, field) => {
    expect(fieldsAtFault(await admin.post('/users', { username: 'x', attributes }))).toEqual([
      422,
      field,
    ]);
  });

  test('people cannot set their own', async () => {
    const { client, path } = await admin.enrol('modest');
    for (const body of [{ attributes: { title: 'Boss' } }, { externalId: 'E-1' }])
      expect((await client.patch(path, body)).status).toBe(403);
  });
});
