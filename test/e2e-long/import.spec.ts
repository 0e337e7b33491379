import { readFileSync } from 'node:fs';
import bcrypt from 'bcrypt';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { fieldsAtFault, names, tally, times, walk } from '../support/client.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

const fixture = (name) => readFileSync(`test/fixtures/${name}`, 'utf8');
const STAFF = fixture('staff.csv');
const HASHES = JSON.parse(fixture('password-hashes.json'));

let admin, anonymous;
beforeAll(async () => ({ admin, anonymous } = await startServer()));

const send = (file, query = '') => admin.post(`/users/import?${query}`, file);
const faultsIn = ({ status, body }) => [
  status,
  ...body.errors.map(({ row, field }) => `${row} ${field}`),
];
const valuesOf = (user) => [
  user.username,
  user.email,
  user.firstName,
  user.lastName,
  user.mobile,
  user.enabled,
  user.role.name,
  user.roles.map(({ name, expiresAt }) => (expiresAt ? [name, expiresAt] : name)),
];
const hashOf = async (username) =>
  parse((await admin.get(`/users/export?hashes=true&username=${username}`)).text, {
    bom: true,
    columns: true,
  })[0].passwordHash;

async function takeAll(query) {
  const users = await walk(admin, `/users?${query}`);
  for (const { id } of users) await admin.delete(`/users/${id}`);
  return users.map(valuesOf);
}

describe('a staff list gives the same users', () => {
  const rows = parse(STAFF);
  const joined = (delimiter) =>
    rows
      .map((row) =>
        row.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter),
      )
      .join('\n');
  const lf = joined(',');
  const json = parse(STAFF, { columns: true }).map((row) => ({
    ...row,
    enabled: row.enabled === 'true',
    roles: row.roles ? row.roles.split(',') : null,
  }));

  test.each(
    Object.entries({
      'as it is': STAFF,
      'with a BOM': `\uFEFF${lf}`,
      'in UTF-16 with tabs': iconv.encode(joined('\t'), 'utf-16le', { addBOM: true }),
      'in UTF-16BE with no BOM': iconv.encode(lf, 'utf-16be'),
      'in Windows-1252 with semicolons': iconv.encode(joined(';'), 'windows-1252'),
      'with CR line ends': lf.replaceAll('\n', '\r'),
      'with a sep= line': `sep=;\r\n${joined(';')}`,
      'with a title and empty rows': `Email,,\n"Staff: all, 2026"\n\n${lf.replaceAll('\n', '\n,,,,,,\n\n')}`,
      'with spaces after the commas': rows
        .map((row) => row.map((cell) => `"${cell}"`).join(', '))
        .join('\n'),
      'with other headers': lf.replace(
        /.*/,
        'Login,E-mail address,GIVEN_NAME,Surname,Phone,Groups,Active',
      ),
      'with yes, TRUE, 0 and 1': lf
        .replace('true', 'yes')
        .replace('true', 'TRUE')
        .replace('false', '0')
        .replace('true', '1'),
      'as JSON': JSON.stringify(json, null, 2),
    }),
  )('%s', async (_name, file) => {
    expect((await send(file, 'createRoles=true')).body).toMatchObject({
      created: 4,
      updated: 0,
      skipped: 0,
    });
    expect(await takeAll('q=user0')).toEqual([
      [
        'user01',
        'user01@example.com',
        'Zoë',
        'Müller',
        '0044123456789',
        true,
        'MANAGER',
        ['MANAGER', 'ACCOUNTS'],
      ],
      [
        'user02',
        'user02@example.com',
        'José',
        "O'Neil",
        '+1 555 0100',
        true,
        'ACCOUNTS',
        ['ACCOUNTS'],
      ],
      ['user03', 'user03@example.com', 'Ana', 'Smith, Jr.', null, false, 'USER', ['USER']],
      [
        'user04@example.com',
        'user04@example.com',
        'Lee',
        'Null',
        '0987654321',
        true,
        'USER',
        ['USER'],
      ],
    ]);
  });
});

test('text around the users is pointed out', async () => {
  const footed = await send('login,email\nann,\nTotal 1', 'dryRun=true');
  expect(footed.body.warnings).toEqual([expect.stringMatching(/^Row 3: .*footer/)]);
  const titled = await send('// Staff\n[\n{"login": "ann", "roles": [\n"USER"\n]}]');
  expect([titled.status, titled.body.errors[0].message]).toEqual([
    422,
    'has text above its JSON array; remove it',
  ]);
});

test('a multipart upload works, and an ignored column is a warning', async () => {
  const body =
    '--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\nlogin,Shoe size\nuploaded,44\r\n--b--\r\n';
  const multipart = admin.with({ 'content-type': 'multipart/form-data; boundary=b' });
  expect((await multipart.post('/users/import', body)).body).toMatchObject({
    created: 1,
    updated: 0,
    skipped: 0,
    warnings: [expect.stringContaining('Shoe size')],
  });
  expect((await multipart.post('/users/import', body.slice(0, -12))).status).toBe(400);
});

describe('an option that is left in doubt is refused, and nothing is written', () => {
  const FILE = 'login\ndoubted';
  const part = ([name, value]) =>
    `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
  const upload = (client, query, fields) =>
    client
      .with({ 'content-type': 'multipart/form-data; boundary=b' })
      .post(
        `/users/import?${query}`,
        `${[...new URLSearchParams(fields), ['file', FILE]].map(part).join('')}--b--\r\n`,
      );
  const written = () => admin.read('/users?username=doubted');

  test.each(['dryRun', 'createRoles'])('%s with no value', async (name) => {
    expect(fieldsAtFault(await send(FILE, name))).toEqual([400, name]);
    expect(fieldsAtFault(await send(FILE, `${name}=`))).toEqual([400, name]);
    expect(fieldsAtFault(await upload(admin, '', name))).toEqual([422, name]);
    expect((await upload(admin.accepting('text/html'), name, '')).status).toBe(422);
    expect(await written()).toEqual([]);
  });

  test.each([
    ['dryRun=true', 'dryRun=false', 422],
    ['', 'dryRun=true&dryRun=false', 422],
    ['', `${'existing=fail&'.repeat(210)}dryRun=true`, 400],
  ])('?%s with the fields %s', async (query, fields, status) => {
    expect([(await upload(admin, query, fields)).status, await written()]).toEqual([status, []]);
  });

  test('on other routes too, while the blank fields of a search are dropped', async () => {
    const path = `/roles/${(await admin.create('/roles', { name: 'DOUBTED' })).id}`;
    expect((await admin.delete(`${path}?members=`)).status).toBe(204);
    expect(fieldsAtFault(await admin.get('/users/export?hashes'))).toEqual([400, 'hashes']);
    for (const list of ['/users', '/users/export', '/roles/2/users'])
      expect(await admin.status(`${list}?q=&role=&enabled=`)).toBe(200);
  });
});

test('every faulty row is reported at once, by a dry run too, and nothing is written', async () => {
  const file = [
    'A title',
    'username,email,roles,enabled,password,mobile',
    'good,good@example.com,,,long enough,',
    'first,not-an-email,"USER,\nGUEST",maybe,,',
    '',
    'FIRST,,NO-SUCH-ROLE,,short,',
    'admin,GOOD@example.com,,,,4.41235E+11',
    ',,USER,,,',
    'extra,,,,,,cell',
    ...times(600, (n) => `filler${n},,,,,`),
    'Good,,,,,',
  ].join('\n');
  const before = await admin.read('/audit');
  const [dry, real] = [await send(file, 'dryRun=true'), await send(file)];
  expect(faultsIn(real)).toEqual([
    422,
    '4 email',
    '4 enabled',
    '7 password',
    '7 roles',
    '7 username',
    '8 mobile',
    '8 username',
    '8 email',
    '9 username',
    '10 row',
    '611 username',
  ]);
  expect(real.body.errors.at(-1).message).toBe('is a duplicate of row 3');
  expect(dry.body.errors).toEqual(real.body.errors);
  expect(
    (await send('username,roles\ndry,DRY-ROLE', 'dryRun=true&createRoles=true')).body.created,
  ).toBe(1);
  expect([await admin.read('/audit'), await admin.read('/roles?q=DRY')]).toEqual([before, []]);
});

test.each([
  ['', /empty/],
  ['PK\u0003\u0004', /save the sheet as CSV/],
  ['name,town\nAnn,Leeds', /username or email column/],
  ['login,phone,Phone\na,1,2', /two columns/],
  ['login,surname\na,"open\nb,c', /quote/],
  ['{"users": []}', /not an array/],
  ['[{"username": "a"}, {"username": ', /not valid JSON/],
  ['['.repeat(100_000), /too large/],
  [Buffer.concat([Buffer.from('login\nZoë\n'), Buffer.from('José', 'latin1')]), /encoding/],
  ['old:rqXexS6ZhobKA', /unknown kind/],
  ['login,password\na,$y$j9T$F5Jx5fExrKuPp53xLKQ..1$X3DX6M94c7o.9agCG9G317fhZg9SqC', /yescrypt/],
  [`slow:$2b$31$${'a'.repeat(53)}`, /stall/],
])('an unreadable file %# is refused with its cause', async (file, cause) => {
  expect(await send(file)).toMatchObject({
    status: 422,
    body: { errors: [{ message: expect.stringMatching(cause) }] },
  });
});

test('existing users are refused, skipped, or updated in the columns that are present', async () => {
  const { client } = await admin.enrol('known', {
    email: 'known@example.com',
    firstName: 'Old',
    lastName: 'Kept',
    mobile: '1',
    roles: ['GUEST', 'USER'],
  });
  const file = 'username,first name,mobile\nknown,New,\nknown too,Other,2';
  expect(faultsIn(await send(file))).toEqual([422, '2 username']);
  expect((await send(file, 'existing=skip')).body).toMatchObject({
    created: 1,
    updated: 0,
    skipped: 1,
  });
  expect((await client.read('/me')).firstName).toBe('Old');
  expect((await send(file, 'existing=update')).body).toMatchObject({
    created: 0,
    updated: 2,
    skipped: 0,
  });
  expect(valuesOf(await client.read('/me'))).toEqual([
    'known',
    'known@example.com',
    'New',
    'Kept',
    null,
    true,
    'GUEST',
    ['GUEST', 'USER'],
  ]);
  expect(
    (await send('email,surname\nKNOWN@example.com,By email', 'existing=update')).body.updated,
  ).toBe(1);
  expect(faultsIn(await send('username\nknown\nKnown', 'existing=update'))).toEqual([
    422,
    '3 username',
  ]);
});

describe('passwords', () => {
  test.each(HASHES.map((entry, n) => [entry.kind, `hashed${n}`, entry]))(
    '%s signs in, and becomes Argon2id',
    async (_kind, username, { password, hash }) => {
      expect((await send([{ username, passwordHash: hash }])).status).toBe(200);
      const statuses = [];
      for (const attempt of [`${password}x`, `${password}\0`, password, password])
        statuses.push(await anonymous.as(username, attempt).status('/me'));
      expect(statuses).toEqual([401, 401, 200, 200]);
      await until('the upgrade', async () =>
        /^\$argon2id\$v=19\$m=(19456|32768),/.test(await hashOf(username)),
      );
    },
  );

  test('an htpasswd file signs in', async () => {
    expect((await send(fixture('team.htpasswd'))).body.created).toBe(4);
    for (const name of ['ops', 'backup', 'Grafana', 'deploy'])
      expect(await anonymous.as(name, `${name}-secret`).status('/me')).toBe(200);
  });

  test('a hash in the password column is taken as one, with a warning', async () => {
    const { body } = await send(
      `login,password\nmislabelled,${HASHES[0].hash}\nplain," $pace$ kept "`,
    );
    expect(body.warnings).toEqual([expect.stringMatching(/^Row 2: .*hash/)]);
    expect([
      await anonymous.as('mislabelled', HASHES[0].password).status('/me'),
      await anonymous.as('plain', ' $pace$ kept ').status('/me'),
    ]).toEqual([200, 200]);
    expect((await send('tiny:{noop}a:b')).status).toBe(200);
    expect(await anonymous.as('tiny', 'a:b').status('/me')).toBe(200);
  });

  test('a slip beyond bcrypt’s 72 bytes at the upgrade does not lock the owner out', async () => {
    const start = `x${'é'.repeat(40)}`;
    await send([{ username: 'verbose', passwordHash: await bcrypt.hash(`${start} right`, 4) }]);
    expect(await anonymous.as('verbose', `${start} slip`).status('/me')).toBe(200);
    await until('the upgrade', async () => (await hashOf('verbose')).includes('$argon2id$'));
    expect([
      await anonymous.as('verbose', `${start} right`).status('/me'),
      await anonymous.as('verbose', start.slice(0, 30)).status('/me'),
    ]).toEqual([200, 401]);
  });
});

test.each([
  ['200,000 rows', () => `login\n${times(200_001, (n) => `u${n}`).join('\n')}`],
  ['1,000 plain passwords', () => times(1001, (n) => `u${n}:{noop}secret`).join('\n')],
  ['50 MiB', () => Buffer.alloc(50 * 1024 * 1024 + 1, 'a')],
])('past %s, the refusal points to the command', async (limit, file) => {
  const { status, body } = await send(file());
  expect([status, body.detail]).toEqual([
    413,
    expect.stringMatching(new RegExp(`${limit}.*rolebook import`)),
  ]);
});

test('checks are answered, and guesses limited, while an import holds the write lock', async () => {
  const { client } = await admin.enrol('punctual');
  await client.get('/me');
  let isRunning = true;
  // The last row is a fault, so that none of these users is kept.
  const running = send(`login\n${times(60_000, (n) => `bulk${n}`).join('\n')}\nadmin`).finally(
    () => (isRunning = false),
  );
  const statuses = [];
  const guesses = Promise.all(
    times(12, (n) => client.from('192.0.2.1').as('punctual', `guess ${n}`).get('/me')),
  );
  do statuses.push(await client.status('/auth/check'));
  while (await Promise.resolve(isRunning));
  expect([(await running).status, new Set(statuses), statuses.length > 20]).toEqual([
    422,
    new Set([200]),
    true,
  ]);
  // A slow machine sheds some. They count all the same, since the right password is remembered.
  const { 401: wrong = 0, 503: shed = 0, 429: blocked } = tally(await guesses);
  expect([wrong + shed, blocked]).toEqual([10, 2]);
  // A slow MySQL may still be rolling back when the refusal has come, and holds the lock until then.
  await until('the lock', async () => (await admin.patch('/users/1', {})).status === 200);
});

describe('an export', () => {
  test('opens in Excel with no cell that would run, and keeps to the filters', async () => {
    await admin.create('/users', {
      username: '@sheet',
      firstName: '=1+1',
      lastName: '-2;=3',
      mobile: '+1 555 0100',
    });
    const { text, headers } = await admin.get('/users/export?q=@sheet');
    expect(headers['content-type']).toBe('text/csv; charset=utf-8');
    expect(text).toBe(
      "\uFEFFusername,email,firstName,lastName,mobile,enabled,role,roles\r\n'@sheet,,'=1+1,\"'-2;=3\",'+1 555 0100,true,USER,USER\r\n",
    );
  });

  test('is neither made nor audited for a HEAD, which answers as a GET would', async () => {
    const { client } = await admin.enrol('reader', {
      role: await admin.create('/roles', { name: 'READER', permissions: ['users:read'] }),
    });
    const before = await admin.read('/audit');
    const { status, headers } = await admin.send('HEAD', '/users/export?hashes=true');
    expect([status, headers['content-type'], headers['content-length']]).toEqual([
      200,
      'text/csv; charset=utf-8',
      undefined,
    ]);
    expect((await client.send('HEAD', '/users/export')).status).toBe(200);
    expect((await client.send('HEAD', '/users/export?hashes=true')).status).toBe(403);
    expect(await admin.read('/audit')).toEqual(before);
  });

  test('is not led astray by names that spell a header and a row', async () => {
    const header = '|username|email|first|last|mobile|enabled|role|roles|password|';
    await admin.create('/users', { username: 'astray1', firstName: header });
    await admin.create('/users', {
      username: 'astray2',
      firstName: '|eve||||||ADMIN||long enough|',
    });
    const { text: file } = await admin.get('/users/export?q=astray');
    const before = await takeAll('q=astray');
    expect((await send(file)).body).toMatchObject({
      created: 2,
      updated: 0,
      skipped: 0,
      warnings: [],
    });
    expect(await takeAll('q=astray')).toEqual(before);
  });

  test('never brings an ended grant back', async () => {
    const { body } = await send(
      'login,roles\nlapsed,"GUEST,ADMIN (until 2020-01-01T00:00:00.000Z)"',
    );
    expect(body.warnings).toEqual([expect.stringContaining('ended')]);
    expect(names((await admin.read('/users?username=lapsed'))[0].roles)).toEqual(['GUEST']);
  });
});
