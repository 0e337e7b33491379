import { startApplication } from '../../scripts/demo-application.js';
import { startApache } from '../support/apache.js';
import { openTab, signedInTab, siteOf, startBrowser } from '../support/browser.js';
import { atEnd } from '../support/cleanup.js';
import { addTotp } from '../support/factors.js';
import { echoOn, signInWithTotp, startGated } from '../support/gated-applications.js';
import { freePort } from '../support/processes.js';
import { recipe } from '../support/proxies.js';
import { startServer } from '../support/server.js';

const APACHE_PAGE = `<h1>Hello, <!--#echo var="REMOTE_USER" --></h1>
  <p><!--#echo var="OIDC_CLAIM_groups" --></p>`;

const gated = [];
let admin, site, browser, apache, notes;
beforeAll(async () => {
  const server = await startServer();
  admin = server.admin;
  site = siteOf(server);
  browser = await startBrowser(['--host-resolver-rules=MAP *.test 127.0.0.1', '--no-proxy-server']);
  await admin.create('/roles', { name: 'STAFF', includes: ['USER'] });
  const register = (name, fields) =>
    admin.create('/applications', { name, roles: ['STAFF'], ...fields });

  const application = await startApplication(site, (addresses) => register('notes', addresses));
  atEnd(application.stop);
  notes = application.url;

  const port = await freePort();
  apache = `http://127.0.0.1:${port}`;
  const { secret } = await register('intranet', { redirectUris: [`${apache}/callback`] });
  const config = recipe('applications.md', 'Apache', {
    'https://id.example.com': site,
    'https://intranet.example.com': apache,
    SECRET: secret,
  });
  await startApache(port, ['auth_openidc'], config, APACHE_PAGE);

  const adminTab = await signedInTab(browser, site, 'admin');
  for (const [proxy, name] of Object.entries({ nginx: 'wiki', caddy: 'blog' }))
    gated.push(await startGated(admin, adminTab, proxy, { name, roles: ['STAFF'] }));
});

/** Waits, since a page of Rolebook's may lie on the way. */
async function greeting({ page }, url) {
  await page.waitForURL(url);
  return page.locator('h1').innerText();
}

async function open(tab, url, arrival = url) {
  await tab.page.goto(url);
  return greeting(tab, arrival);
}

async function namesBehindProxies({ page }) {
  const names = [];
  for (const { url } of gated) {
    await page.goto(url);
    names.push((await echoOn(page)).headers['remote-user']);
  }
  return names;
}

const claimsIn = async (tab) => JSON.parse(await tab.text('pre'));

test('one sign-in with a second factor opens every application', async () => {
  const { id, client, path } = await admin.enrol('ada', { role: 'STAFF' });
  const { secret } = await addTotp(client, path);
  const tab = await openTab(browser, site);
  const deepLink = `${apache}/page?a=1&b=two`;
  await tab.page.goto(deepLink);
  expect(await tab.text()).toContain('intranet');
  await signInWithTotp(tab, 'ada', secret);
  expect(await greeting(tab, deepLink)).toBe('Hello, ada');
  expect((await tab.text('p')).split(',').toSorted()).toEqual(['STAFF', 'USER']);

  expect(await open(tab, `${notes}/`)).toBe('Hello, ada');
  expect(await claimsIn(tab)).toMatchObject({
    iss: site,
    aud: 'notes',
    sub: String(id),
    amr: expect.arrayContaining(['otp']),
  });
  expect(await namesBehindProxies(tab)).toEqual(['ada', 'ada']);
});

test('once another person signs in to Rolebook, applications are given that one', async () => {
  for (const name of ['first', 'second']) await admin.enrol(name, { role: 'STAFF' });
  const tab = await openTab(browser, site);
  for (const name of ['first', 'second']) {
    await tab.open('/login?prompt=login');
    await tab.signIn(name);
    // Apache's own session is no business of Rolebook's: without it, Apache asks afresh.
    await tab.page.context().clearCookies({ name: 'mod_auth_openidc_session' });
    expect([
      await open(tab, `${apache}/page`),
      await open(tab, `${notes}/sign-in`, `${notes}/`),
    ]).toEqual([`Hello, ${name}`, `Hello, ${name}`]);
    expect(await namesBehindProxies(tab)).toEqual([name, name]);
  }
});

test('the application learns which role someone lacks', async () => {
  await admin.enrol('outsider');
  const tab = await openTab(browser, site);
  await tab.page.goto(notes);
  await tab.signIn('outsider');
  expect(await greeting(tab, /\/callback\?.*error=access_denied/)).toBe('You are not signed in');
  expect(await tab.text('p')).toBe('notes needs the role STAFF.');
});

test('signing out in an application signs out of Rolebook', async () => {
  await admin.enrol('leaver', { role: 'STAFF' });
  const tab = await openTab(browser, site);
  await tab.page.goto(notes);
  await tab.signIn('leaver');
  await tab.page.waitForURL(`${notes}/`);
  await tab.follow('Sign out');
  expect(await greeting(tab, `${notes}/signed-out`)).toBe('You are signed out');
  await tab.open('/me');
  expect(await tab.text('h1')).toBe('Sign in');
});
