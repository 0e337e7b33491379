import { openTab, signedInTab, siteOf, startBrowser } from '../support/browser.js';
import { installGitea } from '../support/gitea.js';
import { startServer } from '../support/server.js';

let server, gitea, browser;
beforeAll(async () => {
  [server, gitea, browser] = await Promise.all([startServer(), installGitea(), startBrowser()]);
  const tab = await signedInTab(browser, siteOf(server), 'admin');
  await tab.open('/applications');
  await tab.follow('Add application');
  await tab.follow('Gitea');
  await tab.enter({ Address: gitea.url });
  await tab.press('Add application');
  const [command, settings] = await tab.page.locator('pre').allTextContents();
  await gitea.shell(command);
  gitea.configure(settings);
  await gitea.start();
});

async function signIn(username) {
  const tab = await openTab(browser, gitea.url);
  await tab.open('/user/login');
  await tab.follow('Sign in with rolebook');
  await tab.signIn(username);
  return tab;
}

async function accountOf(username) {
  const tab = await signIn(username);
  const isAdmin = (await tab.open('/-/admin/users')).ok();
  await tab.open('/user/settings');
  return { name: await tab.page.locator('#username').inputValue(), isAdmin };
}

test("with the page's steps, people get their accounts, and admins follow the role", async () => {
  const { admin } = server;
  await admin.patch('/users/1', { email: 'admin@example.com' });
  const { path } = await admin.enrol('ada', { email: 'ada@example.com', roles: ['ADMIN'] });
  expect([await accountOf('admin'), await accountOf('ada')]).toEqual([
    { name: 'admin', isAdmin: true },
    { name: 'ada', isAdmin: true },
  ]);
  await admin.patch(path, { roles: ['USER'] });
  expect(await accountOf('ada')).toEqual({ name: 'ada', isAdmin: false });
});

test('someone with no email address is asked for one', async () => {
  await server.admin.enrol('ben');
  const tab = await signIn('ben');
  expect([tab.page.url(), await tab.text('body')]).toEqual([
    `${gitea.url}/user/link_account`,
    expect.stringContaining('Email Address'),
  ]);
});
