import { setTimeout as delay } from 'node:timers/promises';
import { inMs, times } from '../support/client.js';
import {
  BASE,
  dnsOf,
  entriesOf,
  groupDn,
  GROUPS,
  PEOPLE,
  startLdapServer,
  userDn,
} from '../support/ldap.js';
import { scimClient } from '../support/scim.js';

const ACCOUNT = ['uidNumber', 'gidNumber', 'homeDirectory', 'loginShell', 'gecos'];
const MOVED = {
  uidNumber: '1500',
  GIDNUMBER: '1600',
  homeDirectory: '/srv/bo',
  loginShell: '/bin/zsh',
};

let admin, bound, reader, ann, bo;
beforeAll(async () => {
  ({ admin, bound } = await startLdapServer({ LDAP_POSIX_FIRST_ID: '10000' }));
  await admin.create('/roles', { name: 'Staff' });
  await admin.create('/roles', { name: 'Night shift', includes: ['Staff'] });
  ann = await admin.enrol('ann', { firstName: 'Ann:0', lastName: 'Lee', role: 'Night shift' });
  bo = await admin.enrol('bo', { role: 'Staff', attributes: MOVED });
  reader = await bound('admin');
});

const accountsBy = (filter) =>
  entriesOf(reader, PEOPLE, {
    filter: `(&(objectClass=posixAccount)${filter})`,
    attributes: ACCOUNT,
  });

test("a user's account has defaults, which their attributes replace", async () => {
  expect(await accountsBy('(|(uid=ann)(uid=bo))')).toEqual([
    {
      dn: userDn('ann'),
      uidNumber: '10002',
      gidNumber: '10005',
      homeDirectory: '/home/ann',
      loginShell: '/bin/bash',
      gecos: 'Ann 0 Lee',
    },
    {
      dn: userDn('bo'),
      uidNumber: '1500',
      gidNumber: '1600',
      homeDirectory: '/srv/bo',
      loginShell: '/bin/zsh',
      gecos: 'bo',
    },
  ]);
});

test.each([
  ['(uidNumber=10002)', [userDn('ann')]],
  ['(uidNumber=1500)', [userDn('bo')]],
  ['(uidNumber=10003)', []],
  ['(gidNumber=10004)', [groupDn('Staff')]],
  ['(gidNumber=10005)', [groupDn('Night shift'), userDn('ann')]],
  ['(|(gidNumber=1600)(uid=ann))', [userDn('ann'), userDn('bo')]],
  ['(uidNumber<=9999)', [userDn('bo')]],
  ['(homeDirectory=/home/ann)', [userDn('ann')]],
  ['(&(objectClass=posixGroup)(memberUid=ann))', [groupDn('Staff'), groupDn('Night shift')]],
  ['(memberUid=ANN)', []],
])('%s finds %j', async (filter, dns) => {
  expect(await dnsOf(reader, BASE, filter)).toEqual(dns);
});

test('a group lists its effective members, and to one of them only themselves', async () => {
  const staffFor = async (client) =>
    (await entriesOf(client, groupDn('Staff'), { attributes: ['gidNumber', 'memberUid'] }))[0];
  expect(await staffFor(reader)).toMatchObject({ gidNumber: '10004', memberUid: ['bo', 'ann'] });
  const own = await bound('ann');
  expect(await staffFor(own)).toMatchObject({ memberUid: 'ann' });
  expect(await own.compare(groupDn('ADMIN'), 'memberUid', 'admin')).toBe(false);
});

test('a group from a timed grant is gone at its end', async () => {
  const groups = () => dnsOf(reader, GROUPS, '(&(cn=Night shift)(memberUid=bo))');
  const expiresAt = inMs(2000);
  await admin.create(`${bo.path}/roles`, { role: 'Night shift', expiresAt });
  expect(await groups()).toEqual([groupDn('Night shift')]);
  await delay(Date.parse(expiresAt) - Date.now() + 5);
  expect(await groups()).toEqual([]);
});

test.each([
  { username: 'root' },
  { username: 'SUDO' },
  { username: '..' },
  { username: 'a/b' },
  { username: '-rf' },
  { username: '1234' },
  { username: 'zero', attributes: { uidNumber: '0' } },
  { username: '_apt' },
  { username: 'wrapped', attributes: { uidNumber: '4294967296' } },
  { username: 'negative', attributes: { uidNumber: '-1' } },
])('%j is a person, and no Linux account', async (user) => {
  await admin.create('/users', user);
  const [entry] = await entriesOf(reader, userDn(user.username));
  expect(entry.objectClass).not.toContain('posixAccount');
  expect(Object.keys(entry).filter((name) => ACCOUNT.includes(name))).toEqual([]);
});

test("a system's group gives way to the primary role, and a shell that is no path to none", async () => {
  const attributes = { gidNumber: '100', loginShell: 'nologin' };
  await admin.create('/users', { username: 'barred', attributes });
  expect(await accountsBy('(uid=barred)')).toMatchObject([
    { gidNumber: '10002', loginShell: '/usr/sbin/nologin' },
  ]);
});

test('an unsafe name is no Linux group, and no member of one', async () => {
  for (const name of ['sudo', 'a/b']) await admin.create('/roles', { name });
  await admin.create('/users', { username: 'daemon', role: 'GUEST' });
  expect(await dnsOf(reader, GROUPS, '(&(objectClass=posixGroup)(|(cn=sudo)(cn=a/b)))')).toEqual(
    [],
  );
  const [guests] = await entriesOf(reader, groupDn('GUEST'));
  expect([guests.member, guests.memberUid]).toEqual([userDn('daemon'), undefined]);
});

test('only an admin changes the attributes that Linux trusts', async () => {
  await admin.create('/roles', {
    name: 'DESK',
    permissions: ['users:write'],
    includes: ['Night shift'],
  });
  const desk = (await admin.enrol('desk', { role: 'DESK' })).client;
  for (const name of ['UIDNUMBER', 'gidNumber', 'homeDirectory', 'loginShell', 'sshPublicKey']) {
    const attributes = { [name]: '1500' };
    expect({
      name,
      edit: (await desk.patch(ann.path, { attributes })).status,
      creation: (await desk.post('/users', { username: 'twin', attributes })).status,
    }).toEqual({ name, edit: 403, creation: 403 });
  }
  expect((await desk.patch(bo.path, { attributes: null })).status).toBe(403);
  expect((await desk.patch(bo.path, { attributes: { title: 'Baker' } })).status).toBe(200);
  await (await scimClient(admin)).put(`/Users/${bo.id}`, { userName: 'bo' });
  expect(await accountsBy('(uidNumber=1500)')).toMatchObject([{ dn: userDn('bo') }]);
});

test('a primary group of many is read whole, also in pages', async () => {
  await admin.post(
    '/users/import',
    `username,role\n${times(1100, (n) => `many${n},Night shift`).join('\n')}`,
  );
  const options = { filter: '(gidNumber=10005)', attributes: ['1.1'] };
  const all = await dnsOf(reader, PEOPLE, options);
  expect(new Set(all).size).toBe(1101);
  expect(await dnsOf(reader, PEOPLE, { ...options, paged: { pageSize: 400 } })).toEqual(all);
});
