import * as fc from 'fast-check';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { PASSWORD, walk } from '../support/client.js';
import { BASE, groupDn, GROUPS, PEOPLE, startLdapServer, userDn } from '../support/ldap.js';
import { succeed } from '../support/processes.js';
import { CONTAINERS, startSlapd, toLdif } from '../support/slapd.js';

const PEOPLE_GIVEN = [
  {
    username: 'ann',
    firstName: 'Ann Marie',
    lastName: 'Lee',
    email: 'Ann.Lee@Example.com',
    mobile: '+47 12-34',
    roles: ['R+D'],
    attributes: { title: 'Chief  Chemist' },
  },
  {
    username: 'Doe, José',
    firstName: 'José',
    lastName: 'Doe',
    email: 'jose+x@example.org',
    roles: ['Staff', 'Über=all'],
  },
  {
    username: 'a+b=c',
    lastName: 'Ærø',
    mobile: '1234',
    roles: ['Über=all'],
    attributes: { title: 'Chef', employeeNumber: '007' },
  },
  { username: 'ZOË', firstName: 'Zoë', lastName: 'van der Lee', roles: ['R+D', 'USER'] },
  { username: 'st*r (x)', firstName: 'Back\\slash', lastName: 'Straße', roles: ['GUEST'] },
  {
    username: '#1 "q" <;>',
    firstName: 'Жанна',
    lastName: 'ЛИ',
    email: 'one@example.com',
    roles: ['Staff'],
  },
];
const INCLUDES = { 'R+D': ['Staff'] };
const COMPARED = [
  'objectClass',
  'uid',
  'cn',
  'sn',
  'givenName',
  'displayName',
  'mail',
  'mobile',
  'title',
  'employeeNumber',
  'description',
  'ou',
  'member',
];
const OPERATIONAL = ['entryUUID', 'createTimestamp', 'modifyTimestamp'];

let ours, theirs, entries;

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/**
 * For each search, the result code and each entry as its sorted lines. One shell runs them all,
 * since it starts a program much sooner than Jest's large process does.
 */
async function ldapsearchEach(server, searches) {
  const lineFor = (args) =>
    `ldapsearch -xLLL -o ldif-wrap=no ${[...server, ...args].map(quoted).join(' ')}; echo "code $?"\n`;
  // Reading its configuration and loading SASL's plugins would be half of each run.
  const env = { LDAPNOINIT: '1', SASL_PATH: '/nonexistent' };
  const stdout = await succeed('sh', [], { env, input: searches.map(lineFor).join('') });
  const decoded = stdout.replace(
    /^(\w+):: (.*)/gm,
    (_line, name, value) => `${name}: ${Buffer.from(value, 'base64')}`,
  );
  return [...decoded.matchAll(/(.*?)^code (\d+)\n/gms)].map(([, ldif, code]) => ({
    code: Number(code),
    entries: ldif
      .split('\n\n')
      .filter(Boolean)
      .map((entry) => entry.split('\n').toSorted()),
  }));
}

const ldapsearch = async (server, args) => (await ldapsearchEach(server, [args]))[0];

// The entries for slapd are made here from the REST API's users, by the manual's rules.
beforeAll(async () => {
  const { admin, ldapUrl, database } = await startLdapServer();
  for (const name of ['Staff', 'R+D', 'Über=all'])
    await admin.create('/roles', { name, description: `The ${name}`, includes: INCLUDES[name] });
  for (const person of PEOPLE_GIVEN) await admin.create('/users', person);
  await admin.create('/users', { username: 'disabled', enabled: false, roles: ['Staff'] });
  await database.query(
    'UPDATE users SET created_at = 1700000000500 + id * 1800000, updated_at = 1750000000500 - id * 1000',
  );
  ours = ['-H', ldapUrl, '-D', userDn('admin'), '-w', PASSWORD];
  const users = await walk(admin, '/users?enabled=true');
  const rolesOf = (user) => [
    ...new Set(user.roles.flatMap(({ name }) => [name, ...(INCLUDES[name] ?? [])])),
  ];
  const time = (iso) => `${iso.slice(0, 19).replace(/\D/g, '')}Z`;
  entries = [...CONTAINERS];
  for (const user of users) {
    const dn = userDn(user.username);
    const cn = [user.firstName, user.lastName].filter(Boolean).join(' ') || user.username;
    entries.push({
      dn,
      objectClass: ['top', 'person', 'organizationalPerson', 'inetOrgPerson'],
      uid: user.username,
      cn,
      displayName: cn,
      sn: user.lastName ?? user.username,
      givenName: user.firstName,
      mail: user.email,
      mobile: user.mobile,
      memberOf: rolesOf(user).map(groupDn),
      ...user.attributes,
      entryUUID: (await ldapsearch(ours, ['-b', dn, 'entryUUID'])).entries[0][1].split(' ')[1],
      createTimestamp: time(user.createdAt),
      modifyTimestamp: time(user.updatedAt),
    });
  }
  for (const { name, description } of await walk(admin, '/roles')) {
    const member = users
      .filter((user) => rolesOf(user).includes(name))
      .map(({ username }) => userDn(username));
    entries.push({
      dn: groupDn(name),
      objectClass: ['top', 'groupOfNames'],
      cn: name,
      description,
      member,
    });
  }
  const { run, port } = await startSlapd(tempFolder(), toLdif(entries));
  atEnd(() => run.stop());
  theirs = ['-H', `ldap://127.0.0.1:${port}`];
});

const escaped = (text) =>
  text.replace(/[*()\\]/g, (character) => `\\${character.charCodeAt(0).toString(16)}`);

function filters() {
  const valuesOf = (name) => entries.flatMap((entry) => entry[name] ?? []);
  const respelt = (values) =>
    fc
      .tuple(fc.constantFrom(...values), fc.nat(3))
      .map(
        ([value, way]) =>
          [
            value,
            value.replace(/[^ß]/g, (letter) => letter.toUpperCase()),
            value.toLowerCase().normalize('NFD'),
            ` ${value.replace(' ', '  ')} `,
          ][way],
      );
  const texts = [
    'uid',
    'cn',
    'sn',
    'givenName',
    'displayName',
    'mail',
    'mobile',
    'title',
    'employeeNumber',
    'description',
    'ou',
  ];
  const ALIASES = { cn: ['commonName', 'name', '2.5.4.3'], sn: ['SURNAME'], uid: ['UserID'] };
  const onText = texts.map((name) => {
    const attribute = fc.constantFrom(name, ...(ALIASES[name] ?? []));
    const value = respelt(valuesOf(name));
    const starred = fc
      .tuple(
        fc.constantFrom(...valuesOf(name)),
        fc.boolean(),
        fc.array(fc.tuple(fc.nat(12), fc.nat(6)), { minLength: 1, maxLength: 3 }),
      )
      .map(([whole, isLower, cuts]) => {
        const characters = Array.from(isLower ? whole.toLowerCase() : whole, escaped);
        for (const [at, length] of cuts) characters.splice(at, length, '*');
        return characters
          .join('')
          .replace(/\*[* ]*\*/g, '*')
          .replace(/^ \*/, '*')
          .replace(/\* $/, '*');
      });
    const test = fc.oneof(
      value.map((text) => `=${escaped(text)}`),
      starred.map((text) => `=${text}`),
      fc.constantFrom(
        '=*',
        '=nobody',
        '>=1',
        `:=${escaped(valuesOf(name)[0])}`,
        `:dn:=${escaped(valuesOf(name)[0])}`,
      ),
    );
    return fc.tuple(attribute, test).map(([left, right]) => `(${left}${right})`);
  });
  const dn = (name) =>
    fc
      .tuple(
        fc.constantFrom(...valuesOf(name), userDn('disabled'), groupDn('none'), 'no name'),
        fc.boolean(),
      )
      .map(
        ([value, isRespelt]) =>
          `(${name}=${escaped(isRespelt ? value.toUpperCase().replaceAll(',OU', ', OU') : value)})`,
      );
  const others = fc.constantFrom(
    ...[
      'person',
      'INETORGPERSON',
      'groupOfNames',
      'top',
      '2.5.6.5',
      'posixAccount',
      'noSuchClass',
      '*',
    ].map((name) => `(objectClass=${name})`),
    '(shoeSize=42)',
    '(shoeSize=*)',
    '(cn=)',
    '(member=*)',
    '(memberOf=*)',
    '(memberOf=cn*)',
    '(&)',
    '(|)',
    '(sn:caseExactMatch:=Lee)',
    '(sn:2.5.13.5:=lee)',
    '(sn:1.2.3:=Lee)',
  );
  // slapd also gives times and UUIDs to the entries that are no users.
  const stamps = fc
    .oneof(
      fc
        .tuple(
          fc.constantFrom('createTimestamp', 'modifyTimestamp'),
          fc.constantFrom('>=', '<=', '='),
          fc.constantFrom(
            ...valuesOf('createTimestamp'),
            ...valuesOf('modifyTimestamp'),
            '2023111423Z',
            '202311150143+0100',
            '20231114234320.5Z',
            '20230230000000Z',
            'today',
          ),
        )
        .map((parts) => parts.join('')),
      respelt(valuesOf('entryUUID')).map((uuid) => `entryUUID=${uuid.trim()}`),
    )
    .map((item) => `(&(objectClass=person)(${item}))`);
  return fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        { arbitrary: fc.oneof(...onText), weight: 5 },
        dn('member'),
        dn('memberOf'),
        others,
        stamps,
      ),
      tie('filter').map((inner) => `(!${inner})`),
      fc
        .tuple(fc.constantFrom('&', '|'), tie('filter'), tie('filter'))
        .map((parts) => `(${parts.join('')})`),
    ),
  })).filter;
}

test('generated searches return the same entries as slapd', async () => {
  const base = fc.oneof(
    {
      arbitrary: fc.constantFrom(BASE, PEOPLE, GROUPS, 'OU=People, DC=Example, DC=com'),
      weight: 5,
    },
    fc.constantFrom(
      ...entries.map(({ dn }) => dn),
      userDn('disabled'),
      `ou=other,${BASE}`,
      'dc=com',
      'no name',
    ),
  );
  const scope = fc.constantFrom('sub', 'sub', 'sub', 'one', 'base', 'children');
  const selected = fc.subarray([...COMPARED, 'name', 'shoeSize', '*', '+', '1.1'], {
    maxLength: 3,
  });
  const comparable = ({ code, entries: found }) => {
    const isKept = (line, entry) => {
      const [name] = line.split(':');
      if (OPERATIONAL.includes(name)) return entry.some((other) => other.startsWith('dn: uid='));
      return (name === 'dn' || COMPARED.includes(name)) && !line.endsWith('groupOfUniqueNames');
    };
    return {
      code,
      entries: found
        .map((entry) => entry.filter((line) => isKept(line, entry)))
        .filter((entry) => entry.length > 0)
        .toSorted(),
    };
  };
  const searches = fc
    .sample(fc.tuple(base, scope, filters(), selected, fc.boolean()), 1500)
    .map(([dn, depth, filter, attributes, isPaged]) => {
      const paging = isPaged ? ['-E', 'pr=3/noprompt'] : [];
      return ['-b', dn, '-s', depth, ...paging, filter, ...attributes];
    });
  const [actual, expected] = await Promise.all(
    [ours, theirs].map(async (server) => (await ldapsearchEach(server, searches)).map(comparable)),
  );
  for (const [n, search] of searches.entries())
    expect({ search, ...actual[n] }).toEqual({ search, ...expected[n] });
  expect(expected).toHaveLength(searches.length);
  expect(expected.filter((result) => result.entries.length > 0).length).toBeGreaterThan(200);
}, 300_000);

test("the schema's names and numbers are those that slapd has", async () => {
  const definitionsIn = async (server) => {
    const [lines] = (
      await ldapsearch(server, [
        '-b',
        'cn=Subschema',
        '-s',
        'base',
        'attributeTypes',
        'objectClasses',
      ])
    ).entries;
    return lines.flatMap(
      (line) => /^\w+: \( \S+ NAME (?:\( )?'\w+'/.exec(line)?.[0].replace('NAME ( ', 'NAME ') ?? [],
    );
  };
  // These come from Active Directory and OpenSSH, whose schemas slapd does not load.
  const defined = (await definitionsIn(ours.slice(0, 2))).filter(
    (line) => !/'(?:department|company|division|sshPublicKey)'/.test(line),
  );
  expect(defined.length).toBeGreaterThan(50);
  expect(await definitionsIn(theirs)).toEqual(expect.arrayContaining(defined));
});
