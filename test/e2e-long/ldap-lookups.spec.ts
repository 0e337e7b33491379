import { resolve } from 'node:path';
import { BASE, dnsOf, groupDn, startLdapServer, userDn } from '../support/ldap.js';
import { until } from '../support/processes.js';

let admin, run, reader;
beforeAll(async () => {
  const server = await startLdapServer({
    LDAP_POSIX_FIRST_ID: '10000',
    NODE_OPTIONS: `--import=${resolve('test/support/log-queries.js')}`,
  });
  ({ admin, run } = server);
  await admin.create('/users', { username: 'ann' });
  reader = await server.bound('admin');
});

/** What a search finds, and whether it went through the users one by one. */
async function searchFor(filter) {
  const from = run.stdout.length;
  const found = await dnsOf(reader, BASE, { filter, attributes: ['1.1'] });
  // The server's output arrives in order, so this statement follows all of the search's.
  await admin.read('/users/1/tokens');
  await until('the statements', () => run.stdout.slice(from).includes('access_tokens'));
  return { found, scans: /SQL scanner SELECT u\.id AS id FROM users/.test(run.stdout.slice(from)) };
}

test('a search by a part of a name scans the users', async () => {
  expect(await searchFor('(uid=an*)')).toEqual({ found: [userDn('ann')], scans: true });
});

test.each([
  ['(|(uid=ann)(sAMAccountName=ann)(userPrincipalName=ann))', userDn('ann')],
  ['(|(uid=ann)(entryUUID=ann)(&(objectClass=user)(cn=ann)))', userDn('ann')],
  [`(|(member=${userDn('ann')})(uniqueMember=${userDn('ann')})(memberUid=ann))`, groupDn('USER')],
])('%s does not, since its other branches cannot match', async (filter, dn) => {
  expect(await searchFor(filter)).toEqual({ found: [dn], scans: false });
});

test.each([
  ['(uidNumber=10002)', [userDn('ann')]],
  ['(gidNumber=10002)', [groupDn('USER'), userDn('ann')]],
  ['(memberUid=ann)', [groupDn('USER')]],
])("Linux's lookup %s does not scan", async (filter, found) => {
  expect(await searchFor(filter)).toEqual({ found, scans: false });
});
