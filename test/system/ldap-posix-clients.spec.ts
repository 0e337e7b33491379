import { HOUR, inMs, PASSWORD } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { groupDn, GROUPS, PEOPLE, startLdapServer, userDn } from '../support/ldap.js';
import { startNslcd } from '../support/nslcd.js';
import { succeed } from '../support/processes.js';
import { recipe } from '../support/proxies.js';

const FIRST_ID = 100_000;
const numberOf = ({ id }) => FIRST_ID + id;

let clock, server, admin, token, onLinux, staff, lead, ann;
beforeAll(async () => {
  clock = newClock();
  server = await startLdapServer({ LDAP_POSIX_FIRST_ID: String(FIRST_ID), ...clock.settings });
  ({ admin } = server);
  token = (await admin.create('/connections/ldap', { username: 'ldap-reader' })).secret;
  staff = await admin.create('/roles', { name: 'Staff' });
  lead = await admin.create('/roles', { name: 'Lead', includes: ['Staff'] });
  await admin.create('/roles', { name: 'Visitor' });
  ann = await admin.enrol('ann', { firstName: 'Ann', lastName: 'Lee', roles: ['Lead'] });
  await admin.enrol('bob', { roles: ['Visitor'] });
  onLinux = await startNslcd(
    recipe('ldap.md', 'nslcd', {
      'ldap://127.0.0.1:3389': server.ldapUrl,
      rbk_TOKEN: token,
      // Only the installed package has this account.
      'uid nslcd\ngid nslcd\n': '',
    }),
  );
});

async function printed(...command) {
  const { stdout, stderr } = await onLinux(command);
  return (stdout + stderr).trim();
}

const groupsOf = async (name) => (await printed('id', '-Gn', name)).split(' ').toSorted();

/** What PAM says last, after it has checked the password and then the account. */
async function logIn(name, password = PASSWORD) {
  const command = ['pamtester', 'login', name, 'authenticate', 'acct_mgmt'];
  const { code, stderr } = await onLinux(command, `${password}\n`);
  return code === 0 ? 'accepted' : /pamtester: (.*)/.exec(stderr)[1];
}

describe('nslcd', () => {
  test('resolves a user and their groups, by name and by number', async () => {
    const user = `ann:*:${numberOf(ann)}:${numberOf(lead)}:Ann Lee:/home/ann:/bin/bash`;
    const group = `Staff:*:${numberOf(staff)}:ann`;
    expect({
      userByName: await printed('getent', 'passwd', 'ann'),
      userByNumber: await printed('getent', 'passwd', String(numberOf(ann))),
      allUsers: (await printed('getent', 'passwd')).split('\n'),
      groupByName: await printed('getent', 'group', 'Staff'),
      groupByNumber: await printed('getent', 'group', String(numberOf(staff))),
      groups: await groupsOf('ann'),
    }).toEqual({
      userByName: user,
      userByNumber: user,
      allUsers: expect.arrayContaining([user]),
      groupByName: group,
      groupByNumber: group,
      groups: ['Lead', 'Staff'],
    });
  });

  test("lets in a role's holders with their password", async () => {
    expect({
      holder: await logIn('ann'),
      wrongPassword: await logIn('ann', 'wrong'),
      withoutRole: await logIn('bob'),
    }).toEqual({
      holder: 'accepted',
      wrongPassword: 'Authentication failure',
      withoutRole: 'Permission denied',
    });
  });

  test('no longer knows a user who is disabled', async () => {
    const { path } = await admin.enrol('cat', { roles: ['Staff'] });
    expect(await logIn('cat')).toBe('accepted');
    await admin.patch(path, { enabled: false });
    expect({ entry: await printed('getent', 'passwd', 'cat'), login: await logIn('cat') }).toEqual({
      entry: '',
      login: 'User not known to the underlying authentication module',
    });
  });

  test('drops the group of a timed grant at its end, and the login that it allowed', async () => {
    const { path } = await admin.enrol('dan', { roles: ['Visitor'] });
    await admin.create(`${path}/roles`, { role: 'Staff', expiresAt: inMs(HOUR) });
    const access = async () => ({
      groups: await groupsOf('dan'),
      staff: (await printed('getent', 'group', 'Staff')).split(':')[3].split(',').toSorted(),
      login: await logIn('dan'),
    });
    expect(await access()).toEqual({
      groups: ['Staff', 'Visitor'],
      staff: ['ann', 'dan'],
      login: 'accepted',
    });
    await clock.advance(HOUR, server);
    expect(await access()).toEqual({
      groups: ['Visitor'],
      staff: ['ann'],
      login: 'Permission denied',
    });
  });
});

test('the filters that Gitea and DokuWiki suggest find a user and their groups, also bound as that user', async () => {
  const groupFilter = `(&(objectClass=posixGroup)(|(gidNumber=${numberOf(lead)})(memberUID=ann)))`;
  for (const [name, password] of Object.entries({ 'ldap-reader': token, ann: PASSWORD })) {
    const bind = ['-xLLL', '-H', server.ldapUrl, '-D', userDn(name), '-w', password];
    const search = async (base, filter) =>
      (await succeed('ldapsearch', [...bind, '-b', base, filter, '1.1']))
        .match(/(?<=^dn: ).*/gm)
        ?.toSorted();
    expect({
      giteaUser: await search(PEOPLE, '(&(objectClass=posixAccount)(uid=ann))'),
      dokuWikiUser: await search(PEOPLE, '(&(uid=ann)(objectClass=posixAccount))'),
      dokuWikiGroups: await search(GROUPS, groupFilter),
    }).toEqual({
      giteaUser: [userDn('ann')],
      dokuWikiUser: [userDn('ann')],
      dokuWikiGroups: [groupDn('Lead'), groupDn('Staff')],
    });
  }
});
