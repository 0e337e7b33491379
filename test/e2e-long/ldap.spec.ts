import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Attribute, Change, Control, EqualityFilter } from 'ldapts';
import { tempFolder } from '../support/cleanup.js';
import { inMs, PASSWORD, times } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import {
  BASE,
  codeOf,
  connect,
  dnsOf,
  entriesOf,
  groupDn,
  GROUPS,
  PEOPLE,
  startLdapServer,
  userDn,
} from '../support/ldap.js';
import { freePort } from '../support/processes.js';
import { patchOf, scimClient } from '../support/scim.js';
import { rolebook } from '../support/server.js';

const WHO_AM_I = '1.3.6.1.4.1.4203.1.11.3';
const ODD = 'Doe, José+1=2';
const ODD_DN = `uid=Doe\\2C José\\2B1\\3D2,${PEOPLE}`;

let server, admin, bound, reader, ann;
beforeAll(async () => {
  server = await startLdapServer({
    THROTTLE_ACCOUNT_FAILURES: '3',
    THROTTLE_ADDRESS_FAILURES: '4',
  });
  ({ admin, bound } = server);
  await admin.create('/roles', { name: 'Staff', description: 'On the payroll' });
  await admin.create('/roles', { name: 'R+D', includes: ['Staff'] });
  await admin.create('/roles', { name: 'Empty' });
  ann = await admin.enrol('ann', {
    email: 'Ann@Example.com',
    firstName: 'Ann',
    lastName: 'Lee',
    mobile: '+47 12-34',
    roles: ['R+D'],
    attributes: {
      title: 'Chemist',
      costCenter: '7',
      MEMBEROF: groupDn('ADMIN'),
      userid: 'admin',
      isMemberOf: 'x',
      sAMAccountName: 'admin',
      userPassword: 'x',
      not_ldap: 'x',
    },
  });
  await admin.enrol(ODD, { roles: ['Staff'] });
  await admin.enrol('gone', { roles: ['Staff'], enabled: false });
  reader = await bound('admin');
});

const bind = (dn, password = PASSWORD) => codeOf(connect(server.ldapUrl).bind(dn, password));

test('a user is an entry, with operational attributes on request', async () => {
  expect(await entriesOf(reader, BASE, '(uid=ANN)')).toEqual([
    {
      dn: userDn('ann'),
      objectClass: ['top', 'person', 'organizationalPerson', 'inetOrgPerson'],
      uid: 'ann',
      cn: 'Ann Lee',
      sn: 'Lee',
      givenName: 'Ann',
      displayName: 'Ann Lee',
      mail: 'Ann@Example.com',
      mobile: '+47 12-34',
      memberOf: [`cn=R\\2BD,${GROUPS}`, groupDn('Staff')],
      title: 'Chemist',
      costCenter: '7',
    },
  ]);
  const [entry] = await entriesOf(reader, userDn('ann'), { scope: 'base', attributes: ['+'] });
  const time = `${ann.createdAt.slice(0, 19).replace(/\D/g, '')}Z`;
  expect(entry).toMatchObject({
    createTimestamp: time,
    modifyTimestamp: time,
    entryUUID: expect.stringMatching(/^[\da-f-]{36}$/),
  });
  expect(entry.uid).toBeUndefined();
});

test('membership is effective in both directions, and leaves out the disabled', async () => {
  const members = [ODD_DN, userDn('ann')];
  expect(await entriesOf(reader, GROUPS, '(cn=staff)')).toEqual([
    {
      dn: groupDn('Staff'),
      objectClass: ['top', 'groupOfNames', 'groupOfUniqueNames'],
      cn: 'Staff',
      description: 'On the payroll',
      member: members,
      uniqueMember: members,
    },
  ]);
  for (const rule of ['', ':1.2.840.113556.1.4.1941:']) {
    expect(await dnsOf(reader, BASE, `(memberOf${rule}=CN=staff, OU=Groups, ${BASE})`)).toEqual(
      members.toReversed(),
    );
    expect(await dnsOf(reader, BASE, `(member${rule}=${userDn('ann')})`)).toEqual([
      groupDn('Staff'),
      `cn=R\\2BD,${GROUPS}`,
    ]);
  }
  expect(await dnsOf(reader, GROUPS, { scope: 'one', filter: '(!(member=*))' })).toEqual(
    ['USER', 'GUEST', 'Empty'].map(groupDn),
  );
  const compared = [
    await reader.compare(groupDn('Staff'), 'member', userDn('ANN')),
    await reader.compare(groupDn('Staff'), 'uniqueMember', userDn('gone')),
    await reader.compare(groupDn('Empty'), 'member', userDn('ann')),
    await reader.compare(userDn(ODD), 'memberOf', groupDn('Staff')),
  ];
  expect(compared).toEqual([true, false, false, true]);
  expect(await codeOf(reader.search(userDn('gone')))).toBe(32);
});

test.each([
  ['(costCenter=7)', ['ann']],
  ['(!(costCenter=8))', ['ann']],
  ['(!(shoeSize=42))', []],
  ['(&(uid=a*)(!(shadowExpire=*))(!(department=Sales)))', ['admin', 'ann']],
  ['(&(uid=a*)(!(title=*)))', ['admin']],
  ['(|(uid=ann@example.com)(mail=ann@example.com))', ['ann']],
  ['(&(uid=a*)(!(objectClass=computer)))', ['admin', 'ann']],
  ['(userid=admin)', ['admin']],
  [`(memberOf=${groupDn('ADMIN')})`, ['admin']],
])('%s finds %j', async (filter, names) => {
  expect(await dnsOf(reader, PEOPLE, filter)).toEqual(names.map(userDn));
});

test('groups come before people, since some clients take the first entry', async () => {
  expect(await dnsOf(reader, BASE, '(cn=ADMIN)')).toEqual([groupDn('ADMIN'), userDn('admin')]);
});

test('binds take a password or a token, under any spelling of the name', async () => {
  const { secret } = await admin.create(`${ann.path}/tokens`, { name: 'nas', readOnly: true });
  const codes = [
    await bind(`CN=Ann , ou=People, DC=example,dc=com`),
    await bind(userDn('ann'), secret),
    await bind(ODD_DN),
    await bind(`uid="doe, josé+1=2",${PEOPLE}`),
    await bind('', ''),
    await bind(userDn('admin'), secret),
    await bind(userDn('gone')),
    await bind(userDn('nobody')),
    await bind(`uid=ann,${BASE}`),
    await bind('ann'),
    await bind(userDn('ann'), ''),
  ];
  expect(codes).toEqual([0, 0, 0, 0, 0, 49, 49, 49, 49, 34, 53]);
  const client = await bound(ODD.toUpperCase());
  expect((await client.exop(WHO_AM_I)).value).toBe(`dn:${ODD_DN}`);
  expect([
    await codeOf(client.bind(userDn('admin'), '')),
    await codeOf(client.search(BASE)),
  ]).toEqual([53, 50]);
});

test('a password alone does not bind someone who needs a second factor', async () => {
  await admin.create('/roles', { name: 'CAREFUL', requiresSecondFactor: true });
  const { path } = await admin.enrol('careful');
  const client = await bound('careful');
  await admin.create(`${path}/roles`, { role: 'CAREFUL' });
  const { secret } = await admin.create(`${path}/tokens`, { name: 'mail' });
  expect([
    await codeOf(client.search(BASE)),
    await bind(userDn('careful')),
    await bind(userDn('careful'), secret),
  ]).toEqual([50, 49, 0]);
});

test("one person's failures block that person, and no one else at the address", async () => {
  for (const name of ['guessed', 'newcomer', 'visitor']) await admin.enrol(name);
  for (const name of ['guessed', 'no1', 'guessed', 'no2', 'guessed', 'no3'])
    expect(await bind(userDn(name), 'wrong')).toBe(49);
  expect([
    await bind(userDn('guessed')),
    await server.anonymous.as('guessed').status('/me'),
  ]).toEqual([49, 429]);
  expect([
    await bind(userDn('newcomer')),
    await server.anonymous.as('visitor').status('/me'),
  ]).toEqual([0, 200]);
  expect(await server.log()).toMatch(
    /"operation":"bind","result":"invalidCredentials","address":"127.0.0.1"/,
  );
});

test('someone who binds as themselves finds their own groups, and no other member', async () => {
  const own = await bound('ann');
  const groups = [groupDn('Staff'), groupDn('R+D')];
  expect(await dnsOf(own, GROUPS, `(member=${userDn('ann')})`)).toEqual(groups);
  expect(await dnsOf(own, BASE, { paged: { pageSize: 1 } })).toEqual([...groups, userDn('ann')]);
  expect(
    await dnsOf(own, GROUPS, {
      filter: new EqualityFilter({ attribute: 'member', value: ODD_DN }),
    }),
  ).toEqual([]);
  expect(await entriesOf(own, groupDn('Staff'))).toEqual([
    {
      dn: groupDn('Staff'),
      objectClass: ['top', 'groupOfNames', 'groupOfUniqueNames'],
      cn: 'Staff',
      member: userDn('ann'),
      uniqueMember: userDn('ann'),
    },
  ]);
  expect({
    own: await own.compare(groupDn('Staff'), 'member', userDn('ann')),
    colleague: await own.compare(groupDn('Staff'), 'member', ODD_DN),
    otherGroup: await own.compare(groupDn('ADMIN'), 'member', userDn('ann')),
    itsMember: await own.compare(groupDn('ADMIN'), 'uniqueMember', userDn('admin')),
    noGroup: await own.compare(groupDn('Nothing'), 'member', userDn('ann')),
  }).toEqual({ own: true, colleague: false, otherGroup: false, itsMember: false, noGroup: false });
});

test('they see no one else, and anonymous only what describes the server', async () => {
  const own = await bound('ann');
  expect(await dnsOf(own, PEOPLE)).toEqual([userDn('ann')]);
  expect(await dnsOf(own, BASE, '(|(uid=admin)(cn=ADMIN))')).toEqual([]);
  for (const dn of [userDn('admin'), userDn('nobody'), groupDn('ADMIN')])
    expect([
      await codeOf(own.search(dn)),
      await codeOf(own.compare(dn, 'objectClass', 'top')),
    ]).toEqual([32, 32]);
  const anonymous = connect(server.ldapUrl);
  const [root] = await entriesOf(anonymous, '', { scope: 'base', attributes: ['+'] });
  expect(root).toMatchObject({
    namingContexts: BASE,
    supportedLDAPVersion: '3',
    supportedExtension: WHO_AM_I,
  });
  const [schema] = await entriesOf(anonymous, root.subschemaSubentry, {
    scope: 'base',
    attributes: ['objectClasses'],
  });
  expect(schema.objectClasses).toContainEqual(expect.stringContaining("NAME 'inetOrgPerson'"));
  expect([
    await codeOf(anonymous.search(BASE)),
    await codeOf(anonymous.compare(userDn('ann'), 'uid', 'ann')),
  ]).toEqual([50, 50]);
});

test('every write is refused, as is what the server does not know', async () => {
  const dn = userDn('ann');
  const change = new Change({
    operation: 'replace',
    modification: new Attribute({ type: 'sn', values: ['X'] }),
  });
  const codes = [
    await codeOf(reader.add(userDn('new'), { sn: 'New' })),
    await codeOf(reader.modify(dn, change)),
    await codeOf(reader.modifyDN(dn, 'uid=bea')),
    await codeOf(reader.del(dn)),
    await codeOf(reader.exop('1.3.6.1.4.1.4203.1.11.1')),
    await codeOf(reader.exop('1.2.3')),
    await codeOf(reader.startTLS()),
    await codeOf(
      reader.search(
        BASE,
        {},
        new (class extends Control {
          writeControl() {}
        })('1.2.3', { critical: true }),
      ),
    ),
    await codeOf(reader.search('dc=elsewhere')),
  ];
  expect(codes).toEqual([53, 53, 53, 53, 53, 2, 2, 12, 32]);
});

test('a change counts at the next request, also on a connection that is open', async () => {
  await admin.create('/roles', { name: 'READERS', permissions: ['users:read'] });
  const scim = await scimClient(admin);
  const endings = {
    disabled: ({ id }) =>
      scim.patch(`/Users/${id}`, patchOf({ op: 'Replace', path: 'active', value: 'False' })),
    deleted: ({ path }) => admin.delete(path),
    reset: ({ path }) => admin.post(`${path}/password`, { password: 'another password' }),
  };
  for (const [name, end] of Object.entries(endings)) {
    const user = await admin.enrol(name, { roles: ['READERS'] });
    const client = await bound(name);
    const attempts = async () => [
      await codeOf(client.search(userDn('ann'))),
      await bind(userDn(name)),
      await user.client.status('/auth/check'),
    ];
    expect(await attempts()).toEqual([0, 0, 200]);
    await end(user);
    expect([name, ...(await attempts())]).toEqual([name, 50, 49, 401]);
  }
  const { path } = await admin.enrol('brief');
  const client = await bound('brief');
  const expiresAt = inMs(1500);
  await admin.create(`${path}/roles`, { role: 'READERS', expiresAt });
  const seen = async () => [
    await codeOf(client.search(userDn('ann'))),
    await dnsOf(reader, BASE, `(memberOf=${groupDn('READERS')})`),
  ];
  expect(await seen()).toEqual([0, [userDn('reset'), userDn('brief')]]);
  await delay(Date.parse(expiresAt) - Date.now() + 5);
  expect(await seen()).toEqual([32, [userDn('reset')]]);
});

test('pages of any size give every entry once, and a size limit says that there is more', async () => {
  await admin.post(
    '/users/import',
    `username,roles\n${times(1100, (n) => `many${n},Staff`).join('\n')}`,
  );
  const all = await entriesOf(reader, BASE);
  expect(new Set(all.map(({ dn }) => dn)).size).toBe(all.length);
  expect(all.find(({ cn }) => cn === 'Staff').member).toHaveLength(1102);
  expect(await entriesOf(reader, BASE, { paged: { pageSize: 333 } })).toEqual(all);
  const few = all.map(({ dn }) => dn).filter((dn) => !dn.includes('many'));
  expect(await dnsOf(reader, BASE, { filter: '(!(uid=many*))', paged: { pageSize: 2 } })).toEqual(
    few,
  );
  expect(await dnsOf(reader, BASE, { sizeLimit: 4 })).toEqual([
    BASE,
    PEOPLE,
    GROUPS,
    groupDn('ADMIN'),
  ]);
});

test('entryUUID outlives a rename and a restore, also under another base', async () => {
  const [{ entryUUID }] = await entriesOf(reader, userDn('ann'), { attributes: ['entryUUID'] });
  await admin.patch(ann.path, { username: 'anna' });
  const file = join(tempFolder(), 'backup');
  await server.command(['backup', file]);
  const database = await newDatabase();
  await rolebook(['restore', file], { DATABASE_URL: database.url }).ended;
  const client = connect(
    (await startLdapServer({ LDAP_BASE_DN: 'O=Acme\\, Inc., c=NO' }, { database })).ldapUrl,
  );
  await client.bind('uid=admin,ou=people,o="acme, inc.",c=no', PASSWORD);
  expect(
    await entriesOf(client, 'o=Acme\\, Inc.,c=NO', `(entryUUID=${entryUUID.toUpperCase()})`),
  ).toMatchObject([{ dn: 'uid=anna,ou=people,o=Acme\\2C Inc.,c=NO', title: 'Chemist' }]);
});

test.each([
  [{ LDAP_BASE_DN: 'example.com' }, 'LDAP_BASE_DN must be a DN'],
  [{ LDAPS_PORT: '1' }, 'LDAP_TLS_CERT_FILE must be set'],
])('%j stops the start', async (settings, message) => {
  const env = {
    PORT: '0',
    LDAP_PORT: String(await freePort()),
    DATABASE_URL: server.database.url,
    ...settings,
  };
  expect(await rolebook(['serve'], env).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});
