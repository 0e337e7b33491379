import { HOUR, inMs, names, times } from '../support/client.js';
import { ENTERPRISE, filtered, patchOf, scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

const USER = 'urn:ietf:params:scim:schemas:core:2.0:User';

let admin, anonymous, scim, url;
beforeAll(async () => {
  ({ admin, anonymous, url } = await startServer());
  scim = await scimClient(admin);
});

const found = async (path, filter, more) =>
  (await scim.read(filtered(path, filter, more))).Resources.map(({ id }) => id);
const membersOf = async (path) => (await scim.read(path)).members.map(({ value }) => value);
const people = async (prefix, count) => {
  const ids = [];
  for (let n = 0; n < count; n++)
    ids.push((await scim.create('/Users', { userName: `${prefix}${n}` })).id);
  return ids;
};
const refs = (...ids) => ids.map((value) => ({ value }));
const refusal = ({ status, body }) => [status, body.scimType];
const lastEvent = async () => (await admin.read('/audit?size=1'))[0].id;

/** Sends it twice, as a client does whose first answer was lost. */
async function twice(method, path, body) {
  const first = await scim.send(method, path, body);
  expect([first.status < 300, first.body?.detail]).toEqual([true, undefined]);
  const event = await lastEvent();
  expect((await scim.send(method, path, body)).body).toEqual(first.body);
  expect(await lastEvent()).toBe(event);
  return first.body;
}

const ENTRA = {
  'its first dialect': {
    update: [
      { op: 'Replace', path: 'name.familyName', value: 'Berg' },
      { op: 'Add', path: 'emails[type eq "work"].value', value: 'first@corp.example' },
      { op: 'Add', path: 'phoneNumbers[type eq "mobile"].value', value: '+47 1' },
      { op: 'Add', path: 'addresses[type eq "work"].locality', value: 'Oslo' },
      { op: 'Replace', path: `${ENTERPRISE}:department`, value: 'Sales' },
      { op: 'Add', path: `${ENTERPRISE}:manager`, value: '1' },
      { op: 'Remove', path: 'title' },
    ],
    active: (value) => ({ op: 'Replace', path: 'active', value: value ? 'True' : 'False' }),
    leave: (value) => ({ op: 'Remove', path: 'members', value: [{ $ref: null, value }] }),
  },
  'its second dialect': {
    update: [
      { op: 'add', path: 'emails[type eq "work"].value', value: 'second@corp.example' },
      {
        op: 'replace',
        value: {
          'name.familyName': 'Berg',
          'phoneNumbers[type eq "mobile"].value': '+47 1',
          [`${ENTERPRISE}:department`]: 'Sales',
          [`${ENTERPRISE}:manager`]: '1',
          title: null,
        },
      },
    ],
    active: (value) => ({ op: 'replace', value: { active: value } }),
    leave: (value) => ({ op: 'remove', path: `members[value eq "${value}"]` }),
  },
};

test.each(Object.keys(ENTRA))(
  'Entra ID, in %s, sees a user and a group through their lives',
  async (dialect) => {
    const { update, active, leave } = ENTRA[dialect];
    const word = dialect.split(' ')[1];
    const userName = `${word}_other.example#EXT#@corp.example`;
    expect(await found('/Users', `userName eq "${userName}"`, { aadOptscim062020: '' })).toEqual(
      [],
    );
    const created = await scim.post('/Users', {
      schemas: [USER, ENTERPRISE],
      externalId: word,
      userName,
      active: true,
      displayName: 'Ida A',
      title: 'Trainee',
      meta: { resourceType: 'User' },
      name: { formatted: 'Ida Aas', familyName: 'Aas', givenName: 'Ida' },
      roles: [],
      [ENTERPRISE]: { employeeNumber: 701 },
    });
    const { id } = created.body;
    const path = `/Users/${id}`;
    expect([created.status, created.headers.location, created.headers['content-type']]).toEqual([
      201,
      `${url}/scim/v2${path}`,
      'application/scim+json; charset=utf-8',
    ]);
    await admin.patch(`/users/${id}`, { attributes: { desk: '4' } });
    const email = `${word}@corp.example`;
    expect(await twice('PATCH', path, patchOf(...update))).toEqual({
      schemas: [USER, ENTERPRISE],
      id,
      externalId: word,
      userName,
      active: true,
      displayName: 'Ida A',
      name: { givenName: 'Ida', familyName: 'Berg' },
      emails: [{ value: email, type: 'work', primary: true }],
      phoneNumbers: [{ value: '+47 1', type: 'mobile', primary: true }],
      groups: [],
      [ENTERPRISE]: { employeeNumber: '701', department: 'Sales', manager: { value: '1' } },
      meta: { ...created.body.meta, lastModified: expect.stringMatching(/Z$/) },
    });
    expect(await admin.read(`/users/${id}`)).toMatchObject({
      email,
      lastName: 'Berg',
      mobile: '+47 1',
      externalId: word,
      attributes: { department: 'Sales', desk: '4', manager: '1' },
    });
    for (const filter of [
      `externalId eq "${word}"`,
      `emails[type eq "work"].value eq "${email.toUpperCase()}"`,
      `id eq "${id}" and manager eq "1"`,
    ])
      expect(await found('/Users', filter)).toEqual([id]);

    const [other] = await people(word, 1);
    const group = await scim.create('/Groups', {
      externalId: `g-${word}`,
      displayName: `Sales, ${word}`,
      members: [],
    });
    const groupPath = `/Groups/${group.id}`;
    await twice(
      'PATCH',
      groupPath,
      patchOf({ op: 'Add', path: 'members', value: refs(id, other) }),
    );
    const { Resources } = await scim.read(
      filtered('/Groups', `displayName eq "sales, ${word}"`, { excludedAttributes: 'members' }),
    );
    expect(Resources).toEqual([{ ...group, members: undefined }]);
    expect(names((await admin.read(`/users/${id}`)).roles)).toEqual(['USER', `Sales ${word}`]);
    await twice(
      'PATCH',
      groupPath,
      patchOf({ op: 'Replace', path: 'displayName', value: `Trade ${word}` }),
    );
    expect(await membersOf(groupPath)).toEqual([id, other]);
    await twice('PATCH', groupPath, patchOf(leave(id)));
    expect(await found('/Groups', `id eq "${group.id}" and members[value eq "${id}"]`)).toEqual([]);
    expect(await found('/Groups', `id eq "${group.id}" and members[value eq "${other}"]`)).toEqual([
      group.id,
    ]);

    expect((await twice('PATCH', path, patchOf(active(false)))).active).toBe(false);
    expect(await found('/Users', `userName eq "${userName}"`)).toEqual([id]);
    expect((await twice('PATCH', path, patchOf(active(true)))).active).toBe(true);
    for (const gone of [groupPath, path])
      expect([
        (await scim.delete(gone)).status,
        (await scim.delete(gone)).status,
        await scim.status(gone),
      ]).toEqual([204, 404, 404]);
    expect(names((await admin.read(`/users/${other}`)).roles)).toEqual(['USER']);
  },
);

test('Okta sees a user and a group through their lives', async () => {
  const user = {
    schemas: [USER],
    userName: 'olu@corp.example',
    name: { givenName: 'Olu', familyName: 'Ade' },
    emails: [
      { value: 'home@example.org', type: 'home' },
      { primary: true, value: 'olu@corp.example', type: 'work' },
    ],
    locale: 'en-US',
    externalId: '00u1',
    groups: [],
    password: 'a placeholder',
    active: true,
  };
  const { id } = await scim.create('/Users', user);
  expect(refusal(await scim.post('/Users', user))).toEqual([409, 'uniqueness']);
  expect(await anonymous.as(user.userName, user.password).status('/me')).toBe(401);
  const [other] = await people('okta', 1);
  const group = await scim.create('/Groups', { displayName: 'Everyone', members: [] });
  const path = `/Groups/${group.id}`;
  const naming = (displayName) => ({ op: 'replace', value: { id: group.id, displayName } });
  await twice(
    'PATCH',
    path,
    patchOf(naming('Everyone'), {
      op: 'add',
      path: 'members',
      value: [{ value: id, display: user.userName }, { value: other }],
    }),
  );

  const replaced = await twice('PUT', `/Users/${id}`, {
    ...user,
    id,
    name: { givenName: 'Oluwa' },
  });
  expect([replaced.name, replaced.emails[0].value, replaced.groups]).toEqual([
    { givenName: 'Oluwa' },
    user.userName,
    [{ value: group.id, display: 'Everyone' }],
  ]);
  await twice(
    'PATCH',
    path,
    patchOf(naming('All staff'), { op: 'remove', path: `members[value eq "${other}"]` }),
  );
  expect(await scim.read(path)).toMatchObject({ displayName: 'All staff', members: refs(id) });
  await twice('PATCH', path, patchOf({ op: 'replace', path: 'members', value: refs(other) }));
  expect(await membersOf(path)).toEqual([other]);
  expect(
    (await twice('PATCH', `/Users/${id}`, patchOf({ op: 'replace', value: { active: false } })))
      .active,
  ).toBe(false);
  expect((await scim.delete(path)).status).toBe(204);

  const { totalResults, Resources } = await scim.read('/Users');
  const paged = [];
  for (let startIndex = 1; startIndex <= totalResults + 2; startIndex += 2) {
    const page = await scim.read(`/Users?startIndex=${startIndex}&count=2`);
    expect(page).toMatchObject({ totalResults, startIndex, itemsPerPage: page.Resources.length });
    paged.push(...page.Resources);
  }
  expect(paged).toEqual(Resources);
  expect(await scim.read('/Users?count=0&startIndex=-3')).toMatchObject({
    totalResults,
    startIndex: 1,
    Resources: [],
  });
});

test('authentik sees a user and a group through their lives', async () => {
  const user = {
    schemas: [USER],
    userName: 'akim',
    displayName: 'A Kim',
    active: true,
    emails: [{ value: 'akim@corp.example', type: 'other', primary: true }],
    externalId: 'c0ffee',
  };
  const { id } = await scim.create('/Users', user);
  expect(await found('/Users', 'userName eq akim')).toEqual([id]);
  const group = await scim.create('/Groups', {
    displayName: 'authentik Admins',
    externalId: 'u-1',
  });
  const path = `/Groups/${group.id}`;
  expect([group.members, await found('/Groups', 'displayName eq authentik Admins')]).toEqual([
    [],
    [group.id],
  ]);
  const ids = [id, ...(await people('ak', 2))];
  const each = (op, members) =>
    patchOf(...members.map((value) => ({ op, path: 'members', value: refs(value) })));
  await twice('PATCH', path, each('add', ids));
  await twice('PUT', path, { id: group.id, displayName: 'Operators', externalId: 'u-1' });
  await twice('PATCH', path, each('remove', [ids[1], '999999']));
  expect(await membersOf(path)).toEqual([ids[0], ids[2]]);
  expect(await twice('PUT', `/Users/${id}`, { ...user, id, active: false })).toMatchObject({
    active: false,
    groups: [{ display: 'Operators' }],
  });
  expect((await scim.delete(`/Users/${id}`)).status).toBe(204);
  expect((await twice('PUT', path, { displayName: 'Operators', members: [] })).members).toEqual([]);
  expect((await scim.delete(path)).status).toBe(204);
});

test('groups whose names no role can have all sync, and none passes for another role', async () => {
  await admin.create('/roles', { name: 'Top Staff' });
  const long = 'L'.repeat(100);
  const expected = {
    'East, West': 'East West',
    'East West': 'East West (#)',
    'Top  Staff': 'Top Staff (#)',
    'ADMIN,': 'ADMIN (#)',
    [`${long}1`]: long,
  };
  for (const [displayName, name] of Object.entries(expected)) {
    const { id } = await scim.create('/Groups', { displayName });
    expect((await twice('PUT', `/Groups/${id}`, { displayName })).displayName).toBe(displayName);
    expect([
      (await admin.read(`/roles/${id}`)).name,
      await found('/Groups', `displayName eq "${displayName}"`),
    ]).toEqual([name.replace('#', id), [id]]);
    expect(refusal(await scim.post('/Groups', { displayName: displayName.toLowerCase() }))).toEqual(
      [409, 'uniqueness'],
    );
  }
});

test('a PATCH is all or nothing', async () => {
  const [id, other] = await people('whole', 2);
  const group = await scim.create('/Groups', { displayName: 'Whole', members: refs(id) });
  const event = await lastEvent();
  const rename = { op: 'replace', path: 'displayName', value: 'Half' };
  const responses = [
    await scim.patch(
      `/Users/${id}`,
      patchOf(rename, { op: 'replace', path: 'userName', value: 'WHOLE1' }),
    ),
    await scim.patch(
      `/Users/${id}`,
      patchOf(rename, { op: 'add', path: 'emails', value: [{ value: 'nowhere' }] }),
    ),
    await scim.patch(`/Users/${id}`, patchOf(rename, { op: 'remove', path: 'userName' })),
    await scim.patch(
      `/Groups/${group.id}`,
      patchOf(rename, { op: 'replace', path: 'members', value: refs(other, '999999') }),
    ),
  ];
  expect(responses.map(({ status, body }) => [status, body.scimType, body.detail])).toEqual([
    [409, 'uniqueness', 'userName is already taken.'],
    [400, 'invalidValue', 'emails must be an email address.'],
    [400, 'invalidValue', 'userName must not be empty.'],
    [400, 'invalidValue', 'members names no user: 999999.'],
  ]);
  expect([await scim.read(`/Groups/${group.id}`), await lastEvent()]).toEqual([group, event]);
});

test('the operations on members count in their order, and a grant keeps its end', async () => {
  const [a, b, c] = await people('order', 3);
  const group = await scim.create('/Groups', { displayName: 'Ordered', members: refs(a) });
  const expiresAt = inMs(HOUR);
  await admin.create(`/users/${b}/roles`, { role: 'Ordered', expiresAt });
  const { body } = await scim.patch(
    `/Groups/${group.id}?attributes=members.value`,
    patchOf(
      { op: 'add', path: 'members', value: refs(a) },
      { op: 'remove', path: 'members' },
      { op: 'add', path: 'members', value: refs(b, c) },
      { op: 'remove', path: `members[value eq "${c}" or value eq "x"]` },
    ),
  );
  expect(body).toEqual({ schemas: group.schemas, id: group.id, members: refs(b) });
  expect((await admin.read(`/users/${b}/roles/${group.id}`)).expiresAt).toBe(expiresAt);
  expect((await admin.read(`/audit?user=${a}`))[0]).toMatchObject({
    action: 'grant.revoked',
    actor: { username: 'feeder' },
  });
});

describe('a member that is a group', () => {
  const onMembers = (op, value, path = 'members') => patchOf({ op, path, value });
  let inside, outside;
  beforeAll(async () => {
    [inside, outside] = await people('namesake', 2);
  });

  test.each([
    { type: 'Group' },
    { TYPE: ' gROUP ' },
    { type: 'urn:ietf:params:scim:schemas:core:2.0:Group' },
    { $ref: 'https://id.example/scim/v2/Groups/11' },
    { $REF: 'groups/11/' },
    { type: 'User', $ref: '../Groups/11' },
  ])('is not taken for the user with its id when marked %j', async (mark) => {
    const marked = (value) => [{ value, ...mark }];
    const marks = Object.entries(mark).map(([name, value]) => `${name} eq "${value}"`);
    const picking = (id) => `members[value eq "${id}" and ${marks.join(' and ')}]`;
    const members = [...refs(inside), ...marked(outside)];
    const path = `/Groups/${(await scim.create('/Groups', { displayName: 'Outer', members })).id}`;
    expect(await membersOf(path)).toEqual([inside]);
    for (const [method, body] of [
      ['PUT', { members }],
      ['PATCH', onMembers('Add', marked(outside))],
      ['PATCH', patchOf({ op: 'add', value: { members } })],
      ['PATCH', onMembers('replace', members)],
      ['PATCH', onMembers('replace', refs(outside), picking(outside))],
      ['PATCH', onMembers('Remove', marked(inside))],
      ['PATCH', onMembers('remove', undefined, picking(inside))],
      ['PATCH', onMembers('remove', marked(inside), `members[value eq "${inside}"]`)],
      ['PATCH', onMembers('remove', undefined, 'members[type eq "Group"]')],
    ]) {
      await twice(method, path, body);
      expect({ body, members: await membersOf(path) }).toEqual({ body, members: [inside] });
    }
    expect((await twice('PUT', path, { members: marked(inside) })).members).toEqual([]);
    await scim.delete(path);
  });

  test('is not found by a filter, as a member marked as a user is', async () => {
    const { id, members } = await scim.create('/Groups', {
      displayName: 'Typed',
      members: [{ value: inside, type: 'User', $ref: `https://id.example/groups/Users/${inside}` }],
    });
    const having = (type) =>
      found('/Groups', `members[value eq "${inside}" and type eq "${type}"]`);
    expect({ members, asUser: await having('User'), asGroup: await having('Group') }).toEqual({
      members: [{ value: inside, type: 'User', display: 'namesake0' }],
      asUser: [id],
      asGroup: [],
    });
  });

  test('is ignored with no mark, because no user gets the id of a pushed group', async () => {
    const inner = await scim.create('/Groups', { displayName: 'Inner' });
    const [later] = await people('later', 1);
    const path = `/Groups/${(await scim.create('/Groups', { displayName: 'Nesting' })).id}`;
    await twice('PATCH', path, onMembers('Add', [{ $ref: null, value: inner.id }, ...refs(later)]));
    expect({
      members: await membersOf(path),
      user: await scim.status(`/Users/${inner.id}`),
    }).toEqual({
      members: [later],
      user: 404,
    });
  });
});

test('a user and a group that share an id both keep it', async () => {
  const role = await admin.create('/roles', { name: 'Handed over', provisioned: true });
  const id = String(role.id);
  let user;
  do user = await scim.create('/Users', { userName: `twin-${user?.id}` });
  while (Number(user.id) < role.id);
  await twice('PATCH', `/Groups/${id}`, patchOf({ op: 'add', path: 'members', value: refs(id) }));
  expect({
    members: await membersOf(`/Groups/${id}`),
    groups: await found('/Groups', `id eq "${id}" and members eq "${id}"`),
    users: await found('/Users', `id eq "${id}" and groups eq "${id}"`),
  }).toEqual({ members: [id], groups: [id], users: [id] });
});

test('a deleted user among the members does not keep the others out', async () => {
  const [first, gone, second, third] = await people('batch', 4);
  await scim.delete(`/Users/${gone}`);
  const { id } = await scim.create('/Groups', { displayName: 'Batch', members: refs(gone, first) });
  const path = `/Groups/${id}`;
  await twice('PATCH', path, patchOf({ op: 'add', path: 'members', value: refs(gone, second) }));
  expect(await membersOf(path)).toEqual([first, second]);
  await twice('PUT', path, { members: refs(third, gone) });
  expect(await membersOf(path)).toEqual([third]);
});

describe('a request that disables a user', () => {
  const set = (path, value) => ({ op: 'Replace', path, value });
  const off = set('active', 'False');
  const taken = [{ value: 'taken@corp.example' }];
  let path;
  beforeAll(async () => {
    await scim.create('/Users', { userName: 'stayer', emails: taken });
    path = `/Users/${(await scim.create('/Users', { userName: 'leaver', title: 'Clerk' })).id}`;
  });
  beforeEach(() => scim.patch(path, patchOf(set('active', true))));

  test.each([
    ['a taken email', 'PATCH', patchOf(set('title', 'Gone'), off, set('emails', taken))],
    ['an invalid email', 'PATCH', patchOf(set('emails[type eq "work"].value', 'none'), off)],
    ['a taken name', 'PATCH', patchOf(set(undefined, { userName: 'stayer', ACTIVE: false }))],
    ['a path with no target', 'PATCH', patchOf(set('emails[type sw "h"].value', 'a@b'), off)],
    ['a broken path', 'PATCH', patchOf(set('emails[', 'a@b'), set(`${USER}:active`, [false]))],
    ['a broken key', 'PATCH', patchOf(set(undefined, { 'emails[': 'a@b', active: false }))],
    ['broken operations', 'PATCH', patchOf(null, { op: 'move' }, off, set('active', 'maybe'))],
    ['a read-only path', 'PATCH', patchOf(off, set('id', '7'))],
    ['too many paths', 'PATCH', patchOf(off, ...times(25_000, () => set('title', 'Gone')))],
    ['a taken email', 'PUT', { userName: 'leaver', emails: taken, active: false }],
    ['a value of the wrong type', 'PUT', { userName: 'leaver', name: 'A B', active: 'false' }],
    ['no userName', 'PUT', { active: false }],
  ])('does just that if it has %s, by %s', async (_what, method, body) => {
    const before = await scim.read(path);
    const answer = await twice(method, path, body);
    expect({ wasActive: before.active, answer, stored: await scim.read(path) }).toEqual({
      wasActive: true,
      answer: { ...before, active: false, meta: expect.anything() },
      stored: answer,
    });
  });

  test('is refused whole if it enables them again, or if they are the last admin', async () => {
    const undone = await scim.patch(path, patchOf(off, set('emails', taken), set('active', true)));
    const last = await scim.patch('/Users/1', patchOf(off, set('emails', 'none')));
    expect({
      undone: undone.status,
      last: last.body.detail,
      active: await found('/Users', '(id eq "1" or userName eq "leaver") and active eq true'),
    }).toEqual({
      undone: 409,
      last: expect.stringContaining('last admin'),
      active: ['1', path.split('/').at(-1)],
    });
  });

  test('applies the rest if it is valid, and does not excuse a later bad request', async () => {
    const { body } = await scim.patch(path, patchOf(off, set('title', 'Retired')));
    expect(body).toMatchObject({ active: false, title: 'Retired' });
    expect(refusal(await scim.patch(path, patchOf(set('emails', taken))))).toEqual([
      409,
      'uniqueness',
    ]);
  });
});

describe('the type of an email or a phone number', () => {
  const setting = (list, type, value) =>
    patchOf({ op: 'replace', path: `${list}[type eq "${type}"].value`, value });

  test.each(['home', 'Other'])('%s comes back, and finds and replaces the email', async (type) => {
    const kept = (name, as = type) => [
      { value: `${name}@${type}.example`, type: as, primary: true },
    ];
    const { id, emails } = await scim.create('/Users', {
      userName: `typed-${type}`,
      emails: [{ value: `first@${type}.example`, type }],
    });
    const path = `/Users/${id}`;
    await admin.patch(`/users/${id}`, { firstName: 'Edited' });
    const having = (wanted) => found('/Users', `id eq "${id}" and emails[type eq "${wanted}"]`);
    const after = async (method, body) => (await twice(method, path, body)).emails;
    expect({
      created: emails,
      byType: await having(type.toUpperCase()),
      byWork: await having('work'),
      replaced: await after('PATCH', setting('emails', type, `second@${type}.example`)),
      stored: (await admin.read(`/users/${id}`)).email,
      forWork: await after('PATCH', setting('emails', 'work', `third@${type}.example`)),
      retyped: await after('PUT', { userName: `typed-${type}`, emails: kept('third') }),
      read: (await scim.read(path)).emails,
      removed: await after('PATCH', patchOf({ op: 'remove', path: `emails[type eq "${type}"]` })),
    }).toEqual({
      created: kept('first'),
      byType: [id],
      byWork: [],
      replaced: kept('second'),
      stored: `second@${type}.example`,
      forWork: kept('third', 'work'),
      retyped: kept('third'),
      read: kept('third'),
      removed: undefined,
    });
  });

  test('a primary email wins over that for work', async () => {
    const home = { value: 'primary@home.example', type: 'home', primary: true };
    const emails = [{ value: 'spare@corp.example', type: 'work' }, home];
    expect((await scim.create('/Users', { userName: 'homely', emails })).emails).toEqual([home]);
  });

  test('a number of another type never becomes the mobile one', async () => {
    const phoneNumbers = [{ value: '+47 2', type: 'work', primary: true }];
    const user = await scim.create('/Users', { userName: 'caller', phoneNumbers });
    const after = async (type, value) =>
      (await twice('PATCH', `/Users/${user.id}`, setting('phoneNumbers', type, value)))
        .phoneNumbers;
    const mobile = [{ value: '+47 3', type: 'mobile', primary: true }];
    expect({
      created: user.phoneNumbers,
      byMobile: await after('Mobile', '+47 3'),
      byHome: await after('home', '+47 4'),
    }).toEqual({ created: undefined, byMobile: mobile, byHome: mobile });
  });
});

describe('what SCIM cannot reach', () => {
  test('a role that is not provisioned, whatever a group is called', async () => {
    const [id] = await people('climber', 1);
    for (const displayName of ['Admin', ' admin ', 'feeder'])
      expect(refusal(await scim.post('/Groups', { displayName, members: refs(id) }))).toEqual([
        409,
        'uniqueness',
      ]);
    const group = await scim.create('/Groups', {
      displayName: 'Mild',
      members: refs(id),
      permissions: ['users:write'],
      includes: ['ADMIN'],
    });
    expect(refusal(await scim.put(`/Groups/${group.id}`, { displayName: 'ADMIN' }))).toEqual([
      409,
      'uniqueness',
    ]);
    await scim.patch(
      `/Users/${id}`,
      patchOf(
        { op: 'add', path: 'groups', value: refs('1') },
        { op: 'add', path: 'roles', value: refs('ADMIN') },
      ),
    );
    const joining = patchOf({ op: 'add', path: 'members', value: refs(id) });
    expect([
      await scim.status('/Groups/1'),
      (await scim.patch('/Groups/1', joining)).status,
      (await scim.delete('/Groups/4')).status,
    ]).toEqual([404, 404, 404]);
    expect([
      await found('/Groups', 'id eq "1"'),
      await found('/Users', 'groups.display eq "ADMIN"'),
    ]).toEqual([[], []]);
    const { roles, permissions } = await admin.read(`/users/${id}/authorities`);
    expect([names(roles), names(permissions)]).toEqual([['Mild', 'USER'], ['roles:read']]);
  });

  test('an admin made by hand, but to disable them', async () => {
    await admin.create('/roles', { name: 'ROOT', includes: ['ADMIN'] });
    const boss = await admin.enrol('boss', { roles: ['ROOT'], attributes: { Title: 'Boss' } });
    const path = `/Users/${boss.id}`;
    const seize = { op: 'add', path: 'emails', value: [{ value: 'thief@example.org' }] };
    const active = (value) => ({ op: 'replace', path: 'active', value });
    const statusOf = async (...operations) =>
      (await scim.patch(path, patchOf(...operations))).status;
    expect([
      await statusOf(seize),
      (await scim.put(path, { userName: 'pawn' })).status,
      (await scim.delete(path)).status,
    ]).toEqual([403, 403, 403]);
    expect([
      await statusOf(active(true)),
      await statusOf(
        seize,
        { op: 'replace', path: 'userName', value: 'x'.repeat(300) },
        active(false),
      ),
      await statusOf(active(true)),
    ]).toEqual([200, 200, 403]);
    expect(await admin.read(boss.path)).toMatchObject({ enabled: false, email: null });
    expect((await scim.patch('/Users/1', patchOf(active('False')))).body).toMatchObject({
      status: '409',
      detail: expect.stringContaining('last admin'),
    });

    await admin.patch(`/roles/${boss.role.id}`, { provisioned: true });
    expect([await statusOf(active(true)), await boss.client.status('/audit')]).toEqual([200, 200]);
  });

  test('a role that includes a group, or an application that names it', async () => {
    const [included, named] = [
      await scim.create('/Groups', { displayName: 'Included' }),
      await scim.create('/Groups', { displayName: 'Named' }),
    ];
    await admin.create('/roles', { name: 'OUTER', includes: ['Included'] });
    await admin.create('/applications', { name: 'wiki', roles: ['Named'] });
    for (const { id } of [included, named])
      expect((await scim.delete(`/Groups/${id}`)).status).toBe(409);
  });
});

test('it takes a token whose owner may provision', async () => {
  const plain = await admin.enrol('plain');
  const tokenOf = async (id, readOnly) =>
    scim.bearing((await admin.create(`/users/${id}/tokens`, { name: 'scim', readOnly })).secret);
  const callers = [
    scim.with({ authorization: '' }),
    scim.bearing('rbk_wrong'),
    scim.as('admin'),
    await tokenOf(plain.id),
    await tokenOf(1, true),
    await tokenOf(1),
  ];
  const statuses = [];
  for (const caller of callers) {
    const responses = [
      await caller.get('/Users'),
      await caller.get('/Schemas'),
      await caller.post('/Groups', { displayName: 'Late' }),
    ];
    statuses.push(responses.map(({ status }) => status).join());
    for (const { status, body } of responses.filter((response) => response.status >= 400))
      expect(body).toMatchObject({
        schemas: ['urn:ietf:params:scim:api:messages:2.0:Error'],
        status: String(status),
      });
  }
  expect(statuses).toEqual([
    '401,401,401',
    '401,401,401',
    '401,401,401',
    '403,403,403',
    '200,200,403',
    '200,200,201',
  ]);
  expect(await anonymous.with(scim.headers).accepting('*/*').status('/users')).toBe(403);
});

test('it describes itself, and searches by POST', async () => {
  expect(await scim.read('/ServiceProviderConfig')).toMatchObject({
    patch: { supported: true },
    filter: { maxResults: 200 },
  });
  const types = (await scim.read('/ResourceTypes')).Resources;
  const schemas = (await scim.read('/Schemas')).Resources;
  expect(schemas.map(({ id }) => id)).toEqual(
    types.flatMap(({ schema, schemaExtensions }) => [
      schema,
      ...schemaExtensions.map((extension) => extension.schema),
    ]),
  );
  for (const document of [...types, ...schemas])
    expect(await scim.read(document.meta.location)).toEqual(document);
  const { body } = await scim.post('/Users/.search', {
    filter: 'userName sw "ADM"',
    attributes: ['userName'],
    count: 5,
  });
  expect(body.Resources).toEqual([{ schemas: [USER], id: '1', userName: 'admin' }]);
});

test.each(
  [
    ['GET', filtered('/Users', 'shoeSize eq 42'), undefined, 400, 'invalidFilter'],
    ['GET', filtered('/Users', 'active gt true'), undefined, 400, 'invalidFilter'],
    ['GET', filtered('/Users', 'meta.created gt "today"'), undefined, 400, 'invalidFilter'],
    ['GET', filtered('/Users', '('.repeat(2000)), undefined, 400, 'invalidFilter'],
    ['GET', '/Users?count=many', undefined, 400, 'invalidValue'],
    ['GET', '/Users/c0ffee', undefined, 404],
    ['GET', '/Devices', undefined, 404],
    ['PUT', '/Schemas', {}, 405],
    ['POST', '/Bulk', {}, 501],
    ['POST', '/Users', '{"userName": ', 400, 'invalidSyntax'],
    ['POST', '/Users', `${'['.repeat(50_000)}${']'.repeat(50_000)}`, 400, 'invalidSyntax'],
    ['POST', '/Users', [], 400, 'invalidSyntax'],
    ['POST', '/Users', { userName: 'a:b' }, 400, 'invalidValue'],
    ['POST', '/Users', { userName: 'x'.repeat(9_000_000) }, 413],
    ['POST', '/Groups', { displayName: ',' }, 400, 'invalidValue'],
    ['POST', '/Groups', { displayName: 'G', members: [{ display: 'admin' }] }, 400, 'invalidValue'],
    ['PATCH', '/Users/1', { Operations: 'none' }, 400, 'invalidSyntax'],
    [
      'PATCH',
      '/Users/1',
      patchOf({ op: 'add', path: 'emails', value: times(101, (n) => ({ value: `${n}@x` })) }),
      400,
      'tooMany',
    ],
  ].map((row) => [row[0], row[1].slice(0, 50), row]),
)(
  'refuses %s %s in its own terms',
  async (_method, _path, [method, path, body, status, scimType]) => {
    expect(refusal(await scim.send(method, path, body))).toEqual([status, scimType]);
  },
);

test('the largest filter that is allowed runs', async () => {
  const comparisons = times(100, (n) => `name.givenName ew "${n}"`).join(' or ');
  expect(await found('/Users', `${'not ('.repeat(16)}${comparisons}${')'.repeat(16)}`)).toEqual([]);
});
