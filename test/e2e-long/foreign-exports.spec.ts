import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { times, walk } from '../support/client.js';
import { startServer } from '../support/server.js';

const FOLDER = 'test/fixtures/exports';
const EXPECTED = JSON.parse(readFileSync(`${FOLDER}/expected.json`, 'utf8'));
const HASH = '{SHA}A+pnDl4oe2ASk+9H1ya6J7SQ1J4=';
const YESCRYPT = `$y$j9T$${'a'.repeat(22)}$${'b'.repeat(43)}`;

let admin, anonymous, command;
beforeAll(async () => ({ admin, anonymous, command } = await startServer()));
afterEach(async () => {
  for (const { id } of await imported()) await admin.delete(`/users/${id}`);
});

const send = (file, query = '') => admin.post(`/users/import?createRoles=true&${query}`, file);
const imported = async () => (await walk(admin, '/users')).filter(({ id }) => id !== 1);
const rolesOf = ({ roles }) =>
  roles
    .map(({ name }) => name)
    .filter((name) => name !== 'USER')
    .toSorted();

test.each(Object.entries(EXPECTED))(
  '%s imports as it is, and its passwords sign in',
  async (name, expected) => {
    const { body } = await send(readFileSync(`${FOLDER}/${name}`));
    expect(body).toMatchObject({
      created: 3,
      disabled: expected.filter(({ enabled }) => !enabled).length,
      withoutPassword: expected.filter(({ password }) => !password).length,
    });
    const users = await imported();
    expect(users.map((user) => ({ ...user, roles: rolesOf(user) }))).toMatchObject(
      expected.map(({ password: _password, ...user }) => user),
    );
    for (const [n, { username, password, enabled }] of expected.entries()) {
      if (!enabled) await admin.patch(`/users/${users[n].id}`, { enabled: true });
      expect(await anonymous.as(username, password ?? '****').status('/me')).toBe(
        password ? 200 : 401,
      );
    }
  },
);

test.each([
  ['a status beside its opposite', 'login,enabled,blocked\nann,yes,yes', { enabled: false }],
  [
    "Active Directory's flags and groups",
    'samAccountName,userAccountControl,memberOf\nann,514,"CN=Sales,DC=x;CN=Desk,DC=x"',
    { enabled: false, roles: ['Desk', 'Sales'] },
  ],
  ['a locked hash in LDIF', `dn: uid=ann\nuid: ann\nuserPassword: !${HASH}`, { enabled: false }],
  [
    "LDIF's own lock, and spaces at the ends of lines",
    'dn: uid=ann \nuid: ann\nlocked: TRUE\n\ndn: cn=c\nobjectClass: group \nmember: uid=ann',
    { enabled: false, roles: ['c'] },
  ],
  [
    "Entra's example",
    'Name,User name,Block sign in\nExample: A,a@example.com,No\nB,ann,Yes',
    { username: 'ann', enabled: false },
  ],
  ['the better of two columns', 'login,phone,mobile\nann,1,2', { mobile: '2' }],
  ["MySQL's nothing", 'login\tsurname\troles\nann\t\\N\tNULL', { lastName: null, roles: [] }],
  ['NULL in quotes', 'login,first,surname\nann,NULL,"NULL"', { firstName: null, lastName: 'NULL' }],
  ['a Postgres array with quotes', 'login,roles\nann,"{""a b"",c}"', { roles: ['a b', 'c'] }],
  ['an expired shadow account', `ann:${HASH}:20000:0:99999:7::20001:`, { enabled: false }],
  [
    'a Keycloak subgroup',
    '{"users":[{"username":"ann","realmRoles":["offline_access"],"groups":["/sales/admin"]}]}',
    { roles: ['sales/admin'] },
  ],
  [
    "Django's natural keys",
    '[{"pk":1,"model":"app.user","fields":{"username":"ann","password":"!x","last_login":null,"groups":[["c"]]}}]',
    { roles: ['c'] },
  ],
  [
    'a locked, folded LDIF entry',
    'version: 1\n\ndn: uid=ann,dc=x\nuid: a\n nn\npwdAccountLockedTime: 000001010000Z\n\ndn: cn=c,dc=x\nobjectClass: posixGroup\ncn: c\nmemberUid: ann',
    { username: 'ann', enabled: false, roles: ['c'] },
  ],
  [
    'an expired account in Active Directory',
    'samAccountName,Enabled,accountExpires\nann,True,133801632000000000',
    { enabled: false },
  ],
  [
    'an account that never expires, rounded by a spreadsheet',
    'samAccountName,accountExpires\nann,9.22337E+18',
    { enabled: true },
  ],
  [
    "ldifde's expired account with Exchange's attributes",
    'dn: CN=Ann,DC=x\nchangetype: add\nsAMAccountName: ann\nuserAccountControl: 512\naccountExpires: 133801632000000000\nmsExchBlockedSendersHash:: AAAA',
    { enabled: false },
  ],
  [
    'a disabled account in AD LDS',
    'dn: CN=Ann,DC=x\nuid: ann\nmsDS-UserAccountDisabled: TRUE',
    { enabled: false },
  ],
  [
    "Okta's report of user accounts",
    'User fullname,Okta username,Primary email,Okta user status,Status change date\nAnn Lee,ann,a@example.com,SUSPENDED,2026-01-02',
    { username: 'ann', firstName: 'Ann', lastName: 'Lee', enabled: false },
  ],
  [
    "Auth0's name",
    '[{"email":"a@example.com","name":"Ann Lee","identities":[]}]',
    { firstName: 'Ann', lastName: 'Lee' },
  ],
  [
    "Auth0's email in place of a name",
    '[{"email":"a@example.com","name":"a@example.com","identities":[]}]',
    { firstName: null, lastName: null },
  ],
  [
    'an LDIF entry with no givenName',
    'dn: uid=ann\nuid: ann\ncn: Ann de Wit\nsn: de Wit',
    { firstName: 'Ann', lastName: 'de Wit' },
  ],
  [
    'a phone-only Auth0 account',
    '{"user_id":"sms|1","phone_number":"+12025550142","name":"+12025550142","identities":[]}',
    { username: '+12025550142', mobile: '+12025550142', firstName: null },
  ],
])('%s', async (_name, file, expected) => {
  expect((await send(file)).body).toMatchObject({ created: 1 });
  const [user] = await imported();
  expect({ ...user, roles: rolesOf(user) }).toMatchObject(expected);
});

test.each([
  [
    'login,deleted_at\nann,2024-01-01',
    /a status in the column "deleted_at".*--map/,
    'map=deleted_at=ignore',
  ],
  ['login,Directory status\nann,Suspended', /a status/, 'map=Directory status=enabled'],
  [
    `Email Address,Password,Password Hash Function\na@example.com,${'a'.repeat(32)},MD5`,
    /verified, .*md5/i,
    'skipUnknownHashes=true',
  ],
  [`login,password\nann,*${'A'.repeat(40)}`, /is a hash/, 'skipUnknownHashes=true'],
  ['login,state\nann,blocked', /a status in the column "state"/, 'map=state=enabled'],
  ['login,status\nann,married', /if "status" is no status/, 'map=status=ignore'],
  ['[{"login":"ann","pw_hash":"x"}]', /a password in the column "pw_hash"/, 'map=pw_hash=ignore'],
  ['Kennung,Name\nann,Lee', /no header row.*--map/, 'map=Kennung=username&map=Name=lastName'],
  [`ann:${YESCRYPT}:20000::::::`, /yescrypt.*--skip-unknown-hashes/, 'skipUnknownHashes=true'],
  [
    '{"users":[{"localId":"1","email":"a@example.com","passwordHash":"eA==","salt":"eA=="}]}',
    /firebase-scrypt/,
    'skipUnknownHashes=true',
  ],
  ['login,AccountExpirationDate\nann,1/2/2025', /a status/, 'map=AccountExpirationDate=ignore'],
  [
    'login,Account expires\nann,20990101',
    /an end date in "Account expires"/,
    'map=Account expires=ignore',
  ],
  [
    'login,attributes.notes\nann,"a\nb"',
    /attributes.notes must have no control character/,
    'map=attributes.notes=ignore',
  ],
  [
    'login,attributes.desk,attributes.Desk\nann,1,2',
    /has two columns/,
    'map=attributes.desk=ignore',
  ],
])('%j is refused with the way to go on', async (file, cause, query) => {
  expect((await send(file)).body.detail).toMatch(cause);
  expect((await send(file, query)).body).toMatchObject({ created: 1, withoutPassword: 1 });
});

test.each([
  [
    'aliases',
    `users:\n  a0: &a0 [x]\n${Array.from({ length: 30 }, (_, n) => `  a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`).join('')}`,
    /aliases/,
  ],
  ['a repeated key', 'users:\n  a: {}\n  a: {}', /repeats a key/],
  ['a short shadow line', `ann:${HASH}:1:0:9:7::2`, /nine fields/],
  ['nesting', `{"other":${'['.repeat(10_000)}`, /far too large/],
  [
    'a damaged workbook',
    readFileSync(`${FOLDER}/staff.xlsx`).subarray(0, 500),
    /no readable .xlsx/,
  ],
  ['a workbook that declares a gigabyte', withSheetSize(2 ** 30), /unpacks to more than/],
  ['a workbook that unpacks to more than it declares', withSheetSize(10), /no readable .xlsx/],
])('a file with %s is refused', async (_name, file, cause) => {
  expect((await send(file)).body.detail).toMatch(cause);
});

function withSheetSize(size) {
  const file = readFileSync(`${FOLDER}/staff.xlsx`);
  file.writeUInt32LE(size, file.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
  return file;
}

test('an account that has yet to expire arrives enabled, with a warning', async () => {
  const { body } = await send('samAccountName,accountExpires\nann,157000000000000000\nbob,0');
  expect(body).toMatchObject({
    created: 2,
    disabled: 0,
    warnings: [expect.stringMatching(/^Row 2: The account has an end date/)],
  });
});

test('the report names the Firebase accounts that have no email', async () => {
  const { body } = await send(readFileSync(`${FOLDER}/firebase-auth-export.json`), 'dryRun=true');
  expect(body.warnings.slice(1)).toEqual([
    expect.stringMatching(/^Row 2 and 1 more: .*phone number or id is its username/),
    expect.stringMatching(/^Row 3: .*was skipped/),
  ]);
});

test('the report names the sheet that was read, and a workbook with no users is refused', async () => {
  const file = readFileSync(`${FOLDER}/staff-behind-a-cover.xlsx`);
  expect((await send(file, 'dryRun=true')).body.warnings).toContain(
    'The sheet "People" was read. The other sheets were ignored.',
  );
  expect((await send(file, 'map=Username=ignore&map=Email=ignore')).body.detail).toMatch(
    /no visible sheet has a header row.*--map/,
  );
});

describe('attributes', () => {
  test.each([
    [
      'by their usual names',
      'login,Department,Job title,Title\nann,Sales,Buyer,Ms',
      '',
      { department: 'Sales', title: 'Buyer' },
    ],
    [
      'by a map',
      'login,Cost center\nann,007',
      'map=Cost center=attributes.cost_Center',
      { cost_Center: '007' },
    ],
    [
      "by a map before a vendor's name",
      'samAccountName,Title,Post\nann,Ms,Buyer',
      'map=Post=attributes.Title',
      { Title: 'Buyer' },
    ],
    [
      'from JSON values',
      '[{"login":"ann","floor":3,"attributes":{"desk":"a"}}]',
      'map=floor=attributes.floor',
      { desk: 'a', floor: '3' },
    ],
    [
      'not when ignored',
      '[{"login":"ann","dept":"x","attributes":{"desk":"a"}}]',
      'map=attributes=ignore&map=dept=ignore',
      {},
    ],
    [
      "not from Keycloak's, which users may edit",
      '[{"username":"ann","realmRoles":[],"attributes":{"uidNumber":["1000"]}}]',
      '',
      {},
    ],
    [
      'from a POSIX account in LDIF',
      'dn: uid=ann\nuid: ann\ntitle: Buyer\nuidNumber: 1042\ngidNumber: 100\nhomeDirectory: /srv/ann\nloginShell: /bin/zsh\nsshPublicKey: ssh-ed25519 AA\n AA ann@desk',
      '',
      {
        title: 'Buyer',
        uidNumber: '1042',
        gidNumber: '100',
        homeDirectory: '/srv/ann',
        loginShell: '/bin/zsh',
        sshPublicKey: 'ssh-ed25519 AAAA ann@desk',
      },
    ],
    [
      "from Active Directory's Unix home",
      'dn: CN=ann\nsAMAccountName: ann\nhomeDirectory: \\\\files\\ann\nunixHomeDirectory: /home/ann',
      '',
      { homeDirectory: '/home/ann' },
    ],
    [
      'not from a Windows share',
      'dn: CN=ann\nsAMAccountName: ann\nhomeDirectory: \\\\files\\ann',
      '',
      {},
    ],
  ])('are read %s', async (_name, file, query, attributes) => {
    expect((await send(file, query)).body).toMatchObject({ created: 1 });
    expect((await imported())[0].attributes).toEqual(attributes);
  });

  test('change only in the columns of an update', async () => {
    await admin.create('/users', {
      username: 'ann',
      attributes: { department: 'Sales', desk: '4', title: 'Buyer' },
    });
    await send('login,department,job title\nann,Accounts,', 'existing=update');
    expect((await imported())[0].attributes).toEqual({ department: 'Accounts', desk: '4' });
  });

  test('that cannot be stored are a warning, and a fault once they are asked for', async () => {
    const file = '[{"login":"ann","department":{"id":4}}]';
    expect((await send(file, 'map=department=attributes.unit')).body.errors).toMatchObject([
      { row: 1, field: 'attributes.unit' },
    ]);
    expect((await send(file)).body).toMatchObject({
      created: 1,
      warnings: [expect.stringMatching(/^Row 1: "department" was left out/)],
    });
  });

  test('hold the first of several SSH keys, with a warning', async () => {
    const { body } = await send(
      'dn: uid=ann\nuid: ann\nsshPublicKey: ssh-ed25519 A\nsshPublicKey: ssh-rsa B',
    );
    expect({ warnings: body.warnings, attributes: (await imported())[0].attributes }).toEqual({
      warnings: [expect.stringMatching(/^Row 1: .*several SSH keys/)],
      attributes: { sshPublicKey: 'ssh-ed25519 A' },
    });
  });

  test('are exported only on request, by the route and by the command', async () => {
    await admin.create('/users', { username: 'sheet1', attributes: { desk: '=1+1' } });
    await admin.create('/users', { username: 'sheet2', attributes: { Desk: '4', area: 'N' } });
    const header = '\uFEFFusername,email,firstName,lastName,mobile,enabled,role,roles';
    const [one, two] = ['sheet1,,,,,true,USER,USER', 'sheet2,,,,,true,USER,USER'];
    const asked = `${header},attributes.area,attributes.desk\r\n${one},,'=1+1\r\n${two},N,4\r\n`;
    expect({
      plain: (await admin.get('/users/export?q=sheet')).text,
      route: (await admin.get('/users/export?q=sheet&attributes=true')).text,
      command: (await command(['export', '--search', 'sheet', '--attributes'])).stdout,
    }).toEqual({ plain: `${header}\r\n${one}\r\n${two}\r\n`, route: asked, command: asked });
  });

  test('of more than 500 names are refused before an export begins', async () => {
    const users = times(11, (n) => ({
      login: `wide${n}`,
      attributes: Object.fromEntries(times(50, (m) => [`a${n}-${m}`, 'x'])),
    }));
    await send(JSON.stringify(users));
    expect(await admin.get('/users/export?attributes=true')).toMatchObject({
      status: 422,
      body: { errors: [{ field: 'attributes', message: expect.stringContaining('500 columns') }] },
    });
  });

  test('need a valid name in a map', async () => {
    expect((await send('login,a\nann,1', 'map=a=attributes.two words')).body.errors).toMatchObject([
      { field: 'map', message: expect.stringContaining('attributes.NAME') },
    ]);
  });
});

test('a star in LDIF is no password', async () => {
  expect((await send('dn: uid=ann\nuid: ann\nuserPassword: *')).body.withoutPassword).toBe(1);
});

test('the command takes a code page and a map, and names the format and the ignored columns', async () => {
  const input = iconv.encode('login;Nazwisko;a;b;Pokój\nann;Łęcka;1;2;3', 'windows-1250');
  const { stdout } = await command(
    [
      'import',
      '-',
      '--encoding',
      'windows-1250',
      '--map',
      'Nazwisko=last name',
      '--map',
      'Pokój=attributes.room',
    ],
    { input },
  );
  expect(stdout).toMatch(
    /columns "a", "b" are not known.*Read as CSV: 0 disabled, 1 with no password/s,
  );
  expect((await imported())[0]).toMatchObject({ lastName: 'Łęcka', attributes: { room: '3' } });
});

test("the page offers a menu for a refused file's columns, and keeps the choice", async () => {
  const submit = (fields) => {
    const parts = Object.entries(fields).map(
      ([name, value]) =>
        `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
    );
    return admin
      .accepting('text/html')
      .with({ 'content-type': 'multipart/form-data; boundary=b' })
      .post('/users/import', `${parts.join('')}--b--`);
  };
  const { text } = await submit({
    file: 'login,on_hold_status,Cost center,部署\nann,yes,7,x',
    dryRun: true,
  });
  expect(text).toContain('value="on_hold_status=disabled"');
  expect(text).toContain('value="Cost center=attributes.costCenter"');
  expect(text).toContain('value="部署=attributes.column4"');
  const keptFile = /name="keptFile" value="([^"]+)"/.exec(text)[1];
  const preview = await submit({ keptFile, map: 'on_hold_status=disabled', dryRun: true });
  expect(preview.text).toMatch(
    /1 disabled.*type="hidden" name="map" value="on_hold_status=disabled"/s,
  );
  const map = 'on_hold_status=ignore\nCost center=attributes.budget';
  expect((await submit({ keptFile, map, dryRun: true })).text).toMatch(
    /budget: 7.*value="Cost center=attributes.budget" selected/s,
  );
});

test('a full name that is blank or unfit changes no name', async () => {
  const { id } = await admin.create('/users', {
    username: 'kept',
    firstName: 'Ann',
    lastName: 'Lee',
  });
  for (const name of ['', 'x'.repeat(300)]) {
    const { status } = await admin.post('/users/import?existing=update', [
      { username: 'kept', name },
    ]);
    expect({ status, user: await admin.read(`/users/${id}`) }).toMatchObject({
      status: 200,
      user: { firstName: 'Ann', lastName: 'Lee' },
    });
  }
});
