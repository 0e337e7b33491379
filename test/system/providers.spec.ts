import { attachAuthenticator, openTab, signedInTab, startBrowser } from '../support/browser.js';
import { Client, names } from '../support/client.js';
import { addTotp, totp } from '../support/factors.js';
import { echoOn, signInWithTotp, startGated } from '../support/gated-applications.js';
import { freePort } from '../support/processes.js';
import { startOidcProvider } from '../support/providers/oidc-provider.js';
import {
  ORGANIZATION,
  startEntra,
  startGitHub,
  startGoogle,
} from '../support/providers/vendors.js';
import { scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

const DEEP_LINK = '/a%20b/c?x=1&y=%26';
const domains = ['corp.test'];

let browser, admin, site, adminTab, wiki, head, plain, google, entra, github;

/** Each on a host name of its own, since browsers share cookies between ports. */
async function startRolebook(host, settings) {
  const PORT = String(await freePort());
  const PUBLIC_URL = `http://${host}:${PORT}`;
  return { ...(await startServer({ PORT, PUBLIC_URL, ...settings })), site: PUBLIC_URL };
}

beforeAll(async () => {
  [browser, head, plain, google, entra, github] = await Promise.all([
    startBrowser([
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *.localhost',
      '--no-proxy-server',
    ]),
    startRolebook('127.0.0.1'),
    startOidcProvider(),
    startGoogle(),
    startEntra(),
    startGitHub(),
  ]);
  const OUTBOUND_ALLOWED = [head, plain, google, entra, github].map(({ url }) => url).join(' ');
  ({ admin, site } = await startRolebook('id.localhost', { OUTBOUND_ALLOWED }));
  await admin.create('/roles', { name: 'WRITER' });
  const { secret } = await head.admin.create('/applications', {
    name: 'branch',
    redirectUris: [`${site}/login/providers/head/callback`],
  });
  await head.admin.create('/roles', { name: 'AUTHORS' });
  const joining = {
    domains,
    createUsers: true,
    groupRoles: [{ group: 'AUTHORS', role: 'WRITER' }],
  };
  for (const provider of [
    {
      name: 'head',
      title: 'Head office',
      issuer: head.site,
      clientId: 'branch',
      clientSecret: secret,
      ...joining,
    },
    { name: 'plain', title: 'Plain', ...plain.fields, ...joining },
    { name: 'google', title: 'Google', ...google.fields, domains, createUsers: true },
    { name: 'entra', title: 'Microsoft', ...entra.fields, domains },
    {
      name: 'github',
      title: 'GitHub',
      ...github.fields,
      organization: ORGANIZATION,
      createUsers: true,
    },
  ])
    await admin.create('/providers', provider);
  adminTab = await signedInTab(browser, site, 'admin');
  wiki = await startGated(admin, adminTab, 'caddy', { name: 'wiki', roles: ['WRITER'] });
});

async function newTab(url = `${site}/me`) {
  const tab = await openTab(browser, site);
  await tab.page.goto(url);
  return tab;
}

const whoIsIn = (tab) => tab.text('.who');
const policyComplaints = ({ complaints }) => complaints.filter((text) => !text.startsWith('http'));

test('a newcomer signs in at a second Rolebook, and arrives at their deep link behind the gate', async () => {
  const { path } = await head.admin.enrol('ann', { email: 'ann@corp.test', role: 'AUTHORS' });
  const { secret } = await addTotp(head.anonymous.as('ann'), path);
  const tab = await newTab(wiki.url + DEEP_LINK);
  await tab.follow('Sign in with Head office');
  await signInWithTotp(tab, 'ann', secret);
  expect(await echoOn(tab.page)).toMatchObject({
    url: DEEP_LINK,
    headers: { 'remote-user': 'ann@corp.test', 'remote-groups': 'USER,WRITER' },
  });
  expect(policyComplaints(tab)).toEqual([]);

  await tab.open('/login?prompt=login');
  await tab.follow('Sign in with Head office');
  expect(tab.page.url()).toMatch(`${head.site}/login?`);
});

test('a user who came by SCIM is linked at oidc-provider, needs no password, and is still asked for a factor', async () => {
  const scim = await scimClient(admin);
  const { id } = await scim.create('/Users', {
    schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'],
    userName: 'bo',
    emails: [{ value: 'bo@corp.test', primary: true }],
  });
  plain.signInAs({ sub: 'b', email: 'bo@corp.test', email_verified: true, groups: ['AUTHORS'] });
  const tab = await newTab();
  await tab.follow('Sign in with Plain');
  await tab.press('Continue');
  expect([await whoIsIn(tab), names((await admin.read(`/users/${id}`)).roles)]).toEqual([
    'bo',
    ['USER', 'WRITER'],
  ]);
  expect(await tab.text()).not.toMatch(/Change password|Unlink/);

  const [{ value }] = (await tab.page.context().cookies(site)).filter(
    ({ name }) => name === 'rolebook_session',
  );
  const own = new Client(admin.url, { cookie: `rolebook_session=${value}` });
  const { secret } = await addTotp(own, `/users/${id}`);
  await tab.press('Sign out');
  await tab.page.goto(wiki.url + DEEP_LINK);
  await tab.follow('Sign in with Plain');
  await tab.enter({ Code: totp(secret, 1) });
  await tab.press('Verify');
  expect(await echoOn(tab.page)).toMatchObject({
    url: DEEP_LINK,
    headers: { 'remote-user': 'bo' },
  });
});

test('Google lets in the Workspace, and tells a personal account with a company address why not', async () => {
  const cy = { sub: '1', email: 'cy@corp.test', email_verified: true };
  const tab = await newTab();
  google.signInAs(cy);
  await tab.follow('Sign in with Google');
  expect(await tab.text('.notice')).toContain('Google has not confirmed');
  google.signInAs({ ...cy, sub: '2', hd: 'corp.test' });
  await tab.follow('Sign in with Google');
  expect([await whoIsIn(tab), await tab.text('h1')]).toEqual([
    'cy@corp.test',
    expect.stringContaining('cy@'),
  ]);
});

test('a member of the GitHub organization joins, and keeps one way to sign in', async () => {
  github.signInAs({ id: 7, login: 'dee-codes', membership: { state: 'active' } });
  const tab = await newTab();
  await attachAuthenticator(tab);
  await tab.follow('Sign in with GitHub');
  expect(await whoIsIn(tab)).toBe('dee-codes');
  await tab.press('Add passkey');
  await tab.open('/me');
  await tab.press('Unlink GitHub');
  expect(await tab.text('[role=status]')).toBe('The account was unlinked.');
  await tab.press('Remove Passkey');
  expect(await tab.text('.notice')).toContain('your last way to sign in');
});

test('an admin tests Entra ID, links it under My account, and signs in with it', async () => {
  entra.signInAs({ sub: 'e', email: 'boss@corp.test', xms_edov: true });
  const [{ id }] = (await admin.read('/providers')).filter(({ name }) => name === 'entra');
  const press = (name) => adminTab.page.getByRole('button', { name, exact: true }).click();
  await adminTab.open(`/providers/${id}`);
  await press('Test the sign-in');
  await adminTab.page.getByText('There is no user for boss@corp.test').waitFor();
  expect(await adminTab.text('pre')).toContain('"xms_edov": true');

  await adminTab.open('/me');
  await press('Link Microsoft');
  await adminTab.page.getByText('The account was linked.').waitFor();
  expect(policyComplaints(adminTab)).toEqual([]);
  const tab = await newTab();
  await tab.follow('Sign in with Microsoft');
  expect(await whoIsIn(tab)).toBe('admin');
});
