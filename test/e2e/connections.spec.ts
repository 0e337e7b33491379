import { FORMS, names } from '../support/client.js';
import { BASE, connect, dnsOf, startLdapServer, userDn } from '../support/ldap.js';

let admin, anonymous, url, ldapUrl;
beforeAll(async () => {
  ({ admin, anonymous, url, ldapUrl } = await startLdapServer());
});

test('what it shows and makes is enough to push a group by SCIM, and find its holders by LDAP', async () => {
  const { scimUrl, _templates } = await admin.accepting(FORMS).read('/connections');
  const tokenFrom = async ({ target, properties: [{ name, value }] }) =>
    (await admin.create(target, { [name]: value })).secret;
  const [scimToken, ldapToken] = [
    await tokenFrom(_templates['connect-scim']),
    await tokenFrom(_templates['connect-ldap']),
  ];
  expect(scimUrl).toBe(`${url}/scim/v2`);
  const scim = anonymous.bearing(scimToken);
  const { id } = await scim.create(`${scimUrl}/Users`, { userName: 'ann' });
  await scim.create(`${scimUrl}/Groups`, { displayName: 'R+D (*)', members: [{ value: id }] });

  const { ldap } = await admin.read(`/connections?${new URLSearchParams({ role: 'r+d (*)' })}`);
  expect(ldap).toMatchObject({
    urls: [ldapUrl],
    startTls: false,
    baseDn: BASE,
    bindDns: [userDn('ldap-reader')],
  });
  const client = connect(ldap.urls[0]);
  await client.bind(ldap.bindDns[0], ldapToken);
  expect(await dnsOf(client, ldap.peopleDn, ldap.roleFilter)).toEqual([userDn('ann')]);
  const reader = anonymous.bearing(ldapToken);
  expect([
    (await reader.patch('/users/3', { firstName: 'X' })).status,
    await reader.status('/roles'),
    await scim.status('/users'),
  ]).toEqual([403, 403, 403]);
});

test('an account never takes over a user, or a role that gives more', async () => {
  await admin.create('/connections/ldap', { username: 'second' });
  const before = names(await admin.read('/users'));
  expect((await admin.post('/connections/scim', { username: 'ADMIN' })).status).toBe(409);
  const [role] = await admin.read('/roles?name=LDAP-READER');
  await admin.patch(`/roles/${role.id}`, { includes: ['ADMIN'] });
  expect((await admin.post('/connections/ldap', { username: 'third' })).status).toBe(409);
  const { secret } = await admin.create('/users/1/tokens', { name: 'script' });
  expect(
    (await admin.bearing(secret).post('/connections/scim', { username: 'fourth' })).status,
  ).toBe(403);
  expect(names(await admin.read('/users'))).toEqual(before);
});
