import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import {
  attachAuthenticator,
  openTab,
  signedInTab,
  siteOf,
  startBrowser,
} from '../support/browser.js';
import { atEnd } from '../support/cleanup.js';
import { HOUR, inMs, PASSWORD } from '../support/client.js';
import { totp } from '../support/factors.js';
import { startLdapServer } from '../support/ldap.js';
import { startMailServer } from '../support/mail.js';

/** Describing what has passed, and sending it out of the browser, would take as long as the checks. */
const FIND_VIOLATIONS = `${readFileSync('node_modules/axe-core/axe.min.js', 'utf8')};
  axe.run({ resultTypes: ['violations'] }).then(({ violations }) => violations)`;
const MARKUP = `"'><img src=x id=injected></textarea></title>`;
const PAGES = [
  '/',
  '/me',
  '/users',
  '/users?page=0&size=1&sort=email',
  '/users?q=nobody',
  '/users/add',
  '/users/import',
  '/users/2',
  '/users/2/delete',
  '/users/2/roles',
  '/users/2/roles/4',
  '/users/2/authorities',
  '/users/2/factors',
  '/users/1/sessions',
  '/users/2/tokens',
  '/users/2/tokens/1',
  '/roles',
  '/roles/add',
  '/roles/4',
  '/roles/4/delete',
  '/roles/4/users',
  '/applications',
  '/applications/add',
  '/applications/add?product=grafana',
  '/applications/1',
  '/applications/2',
  '/applications/1/delete',
  '/requests',
  '/requests/roles',
  '/requests/1',
  '/access',
  '/access?role=USER',
  '/access?role=USER&at=2020-01-01',
  '/connections',
  '/connections?role=no,such',
  '/audit',
  '/sign-ins',
  '/audit/3',
  '/docs',
  '/outbox',
  '/login',
  '/nowhere',
];

const VAULT_ENTRY = `/auth/enter?app=vault&state=${'s'.repeat(43)}`;

let admin, url, browser;
beforeAll(async () => {
  const server = await startLdapServer((await startMailServer()).settings);
  admin = server.admin;
  url = siteOf(server);
  browser = await startBrowser();
  await admin.create('/roles', {
    name: MARKUP,
    description: MARKUP,
    permissions: ['<img/src=x/id=injected>'],
    includes: ['USER'],
    approvers: 'ADMIN',
  });
  const profile = {
    firstName: MARKUP,
    lastName: 'x'.repeat(120),
    mobile: MARKUP,
    externalId: MARKUP,
    attributes: { costCenter: MARKUP },
    email: '<img/id=injected>@example.com',
  };
  const { path } = await admin.enrol(MARKUP, {
    ...profile,
    roles: ['GUEST', { name: MARKUP, expiresAt: inMs(HOUR) }],
  });
  await admin.create(`${path}/tokens`, { name: MARKUP, readOnly: true });
  await admin.create('/roles', { name: 'GUARDED', requiresSecondFactor: true });
  await admin.create('/applications', {
    name: 'wiki',
    title: MARKUP,
    product: 'grafana',
    url: `https://wiki.example.com/${'x'.repeat(120)}`,
    redirectUris: ['https://wiki.example.com/<img/id=injected>'],
  });
  await admin.create('/applications', {
    name: 'vault',
    title: `Vault ${MARKUP}`,
    url: 'https://vault.example.com',
    roles: [MARKUP],
  });
  for (const role of ['USER', 'GUEST']) await admin.enrol(role, { role });
  await admin.as('GUEST').create('/requests', { role: MARKUP, hours: 1, reason: MARKUP });
});

/** Every page, and the states that only a form leads to. */
async function visitAll(tab, look) {
  for (const path of PAGES) {
    await tab.open(path);
    await look(path);
  }
  await tab.open('/users/add');
  await tab.enter({ Username: MARKUP, Email: MARKUP });
  await tab.press('Add user');
  await look('a refused form');
  for (const roles of ['USER', `x${MARKUP}`, MARKUP.repeat(10)]) {
    await tab.open('/users/import');
    const buffer = Buffer.from(JSON.stringify([{ username: `y${MARKUP}`, roles, [MARKUP]: 1 }]));
    await tab
      .field('File')
      .setInputFiles({ name: '<img id=injected>', mimeType: 'text/plain', buffer });
    await tab.press('Preview');
    await look(`an import of ${roles}`);
  }
  await tab.open('/me');
  await tab.enter({ Name: MARKUP });
  await tab.press('Create token');
  await look('a new token');
  await tab.open('/applications/add?kind=oidc');
  await tab.enter({ Name: randomUUID(), Title: MARKUP, 'Redirect URIs': 'https://new.example/' });
  await tab.field('GUARDED').check();
  await tab.press('Add application');
  await look('a new client secret');
}

/** What someone sees who is no admin, and whom an application has sent. */
async function visitApplications(tab, look) {
  await tab.page.context().clearCookies();
  await tab.open(VAULT_ENTRY);
  expect(await tab.text()).toContain(`Vault ${MARKUP}`);
  await look('signing in to an application');
  await tab.signIn('USER');
  await tab.page.getByText(`needs the role ${MARKUP}`).waitFor();
  await look('no entry');
  for (const path of ['/', '/applications']) {
    await tab.open(path);
    expect(await tab.page.locator('.tile strong').allInnerTexts()).toEqual([MARKUP]);
    await look(`the tiles of ${path}`);
  }
}

/** What a newcomer sees whose role requires a second factor. */
async function visitEnrolment(tab, look, username) {
  await tab.open('/users/add');
  await tab.enter({ Username: username });
  for (const box of ['Invite them instead', 'GUARDED']) await tab.field(box).check();
  await tab.press('Add user');
  await look('an invitation');
  const link = await tab.text('#secret');
  await tab.press('Sign out');
  await tab.follow('Forgot your password?');
  await look('a forgotten password');
  await tab.page.goto(link);
  await look('a link');
  await tab.enter({ Password: PASSWORD, 'Confirm password': PASSWORD });
  await tab.press('Set password');
  await tab.page.goto(link);
  await look('a spent link');
  await tab.follow('sign in');
  await attachAuthenticator(tab);
  await tab.signIn(username);
  await look('having to enrol');
  await tab.enter({ 'Name of the app': MARKUP });
  await tab.press('Add authenticator app');
  await look('the QR code');
  await tab.enter({ Code: totp((await tab.text('#key')).replaceAll(' ', '')) });
  await tab.press('Confirm');
  await look('recovery codes');
  await tab.enter({ 'Name of the passkey': MARKUP });
  await tab.press('Add passkey');
  await tab.open('/me');
  await look('an account with factors');
  await tab.press('Sign out');
  await tab.signIn(username);
  await tab.enter({ Code: MARKUP });
  await tab.press('Verify');
  await look('a refused code');
}

// Colours do not depend on the width, nor the layout on the theme.
test.each([
  ['dark', 1280],
  ['light', 375],
])(
  'in the %s theme at %d px, every page passes axe, fits, and shows markup as text',
  async (colorScheme, width) => {
    const tab = await signedInTab(browser, url, 'admin', {
      colorScheme,
      viewport: { width, height: 800 },
    });
    const findings = [];
    const look = async (where) => {
      const violations = await tab.page.evaluate(FIND_VIOLATIONS);
      const grave = violations.filter(
        ({ impact }) => impact === 'serious' || impact === 'critical',
      );
      findings.push(...grave.map(({ id, nodes }) => `${where}: ${id} at ${nodes[0].html}`));
      if (await tab.page.evaluate('document.documentElement.scrollWidth > innerWidth'))
        findings.push(`${where}: too wide`);
      if (await tab.page.locator('#injected').count()) findings.push(`${where}: markup ran`);
    };
    await visitAll(tab, look);
    await tab.open('/roles/4');
    expect([await tab.text('h1'), await tab.field('Description').inputValue()]).toEqual([
      MARKUP,
      MARKUP,
    ]);
    await visitEnrolment(tab, look, `${MARKUP} ${colorScheme} ${width}`);
    await visitApplications(tab, look);
    expect([...findings, ...tab.complaints]).toEqual([]);
  },
  360_000,
);

test.each([
  ['USER', ['Home', 'Roles', 'Applications', 'Requests', 'My account'], ['Apply', 'Ask']],
  ['GUEST', ['Home', 'Applications', 'Requests', 'My account'], ['Apply', 'Ask', 'Withdraw']],
])('a %s sees no control that they may not use', async (who, sections, moreButtons) => {
  const tab = await signedInTab(browser, url, who);
  expect(await tab.page.locator('nav[aria-label="Main menu"] a').allInnerTexts()).toEqual(sections);
  const pages = new Set([`${url}/`]);
  const buttons = new Set();
  for (const href of pages) {
    expect([href, (await tab.page.goto(href)).status()]).toEqual([href, 200]);
    for (const link of await tab.page.locator('a[href^="/"]').all())
      pages.add(url + (await link.getAttribute('href')));
    for (const label of await tab.page.locator('button, .button').allInnerTexts())
      buttons.add(label);
  }
  expect(buttons).toEqual(
    new Set([
      'Sign out',
      'Save',
      'Change password',
      'Create token',
      'Add passkey',
      'Add authenticator app',
      'End',
      'Sign out everywhere',
      // The way to an application that can be asked for, and from there to the sign-in page.
      `Vault ${MARKUP}`,
      'Sign in as someone else',
      'Sign in',
      'Sign in with a passkey',
      ...moreButtons,
    ]),
  );
  await tab.open('/me');
  expect(await tab.page.locator('form[action*=PATCH] label').allInnerTexts()).toEqual([
    'First name',
    'Last name',
    'Mobile',
    'Language',
  ]);
  expect((await tab.open('/users/add')).status()).toBe(403);
});

test('a loss of access is shown first, and then saved as it was entered', async () => {
  const { id } = await admin.create('/roles', { name: 'CLERK', permissions: ['books:write'] });
  for (const username of ['ann', 'bo', 'chloe', `${MARKUP} clerk`])
    await admin.create('/users', { username, role: 'CLERK' });
  const viewport = { width: 375, height: 800 };
  const entered = { Permissions: 'books:read\n<img/id=injected>', Description: MARKUP };
  const ask = async (options) => {
    const tab = await signedInTab(browser, url, 'admin', options);
    await tab.open(`/roles/${id}`);
    await tab.enter(entered);
    await tab.field('GUEST').check();
    await tab.press('Save');
    return tab;
  };
  const first = await ask({ viewport });
  expect(await first.page.locator('tbody tr:first-child td').allInnerTexts()).toEqual([
    'Permission books:write',
    `${MARKUP} clerk, ann, bo and 1 more`,
    'No one',
  ]);
  expect(await first.page.evaluate(FIND_VIOLATIONS)).toEqual([]);
  expect(await first.page.evaluate('document.documentElement.scrollWidth')).toBe(viewport.width);
  await first.follow('Cancel');
  expect(await first.field('Permissions').inputValue()).toBe('books:write');

  await (await ask({ javaScriptEnabled: false })).press('Save anyway');
  expect(await admin.read(`/roles/${id}`)).toMatchObject({
    description: MARKUP,
    permissions: ['books:read', '<img/id=injected>'],
    includes: [{ name: 'GUEST' }],
  });
});

test("a part of a user's page names the user only to those who may read them", async () => {
  const { id } = await admin.create('/users', { username: 'subject', role: 'GUEST' });
  await admin.create('/roles', { name: 'WRITER', permissions: ['users:write'] });
  await admin.enrol('writer', { role: 'WRITER' });
  const headings = [];
  for (const who of ['admin', 'writer']) {
    const tab = await signedInTab(browser, url, who);
    await tab.open(`/users/${id}/tokens`);
    headings.push(await tab.text('h1'));
  }
  expect(headings).toEqual(['Tokens of subject', `Tokens of user ${id}`]);
});

test.each(['a cookie', 'Basic'])(
  'a form on another origin changes nothing for a browser that has %s',
  async (kind) => {
    const form = `<form method="post" action="${url}/users"><input name="username" value="forged"><button>Go</button></form>`;
    const site = createServer((_request, response) =>
      response.setHeader('content-type', 'text/html').end(form),
    );
    await once(site.listen(0, '127.0.0.1'), 'listening');
    atEnd(() => site.close().closeAllConnections());
    const httpCredentials = { username: 'admin', password: PASSWORD };
    const tab =
      kind === 'Basic'
        ? await openTab(browser, url, { httpCredentials })
        : await signedInTab(browser, url, 'admin');
    // Its challenge is what makes the browser keep Basic credentials for the whole site.
    await tab.open('/metrics');
    await tab.page.goto(`http://127.0.0.1:${site.address().port}`);
    await tab.press('Go');
    expect([await tab.text(), await admin.read('/users?q=forged')]).toEqual([
      expect.stringContaining('another site'),
      [],
    ]);
  },
);
