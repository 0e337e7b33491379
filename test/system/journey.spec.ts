import { openTab, signedInTab, startBrowser } from '../support/browser.js';
import { PASSWORD } from '../support/client.js';
import { freePort } from '../support/processes.js';
import { recipe, startNginx } from '../support/proxies.js';
import { startServer } from '../support/server.js';

let browser;
beforeAll(async () => (browser = await startBrowser()));

async function behindPrefix(server) {
  const port = await freePort();
  const location = recipe('proxies.md', 'Rolebook itself behind a proxy', {
    '127.0.0.1:8080': new URL(server.url).host,
  });
  return `${(await startNginx(port, `server { listen 127.0.0.1:${port}; ${location} }`)).url}/rolebook`;
}

test.each([
  ['at the root', false, true],
  ['under a path prefix', true, true],
  ['with JavaScript off', false, false],
])('an admin does a day’s work %s', async (_name, hasPrefix, javaScriptEnabled) => {
  const server = await startServer();
  const base = hasPrefix ? await behindPrefix(server) : server.url;
  const tab = await openTab(browser, base, { javaScriptEnabled });
  const { page } = tab;
  const notice = () => tab.text('[role=status]');

  await tab.open('/roles');
  await tab.signIn('admin');
  expect(page.url()).toBe(`${base}/roles`);

  await tab.follow('Add role');
  await tab.enter({ Name: 'PILOT', Permissions: 'plane:fly\nplane:land' });
  await tab.field('USER').check();
  await tab.press('Add role');
  expect(await notice()).toBe('The role was added.');
  expect(await page.locator('.graph svg').getAttribute('aria-label')).toBe('PILOT includes USER');

  await tab.follow('Users');
  await tab.follow('Add user');
  await tab.enter({
    Username: 'amelia',
    Password: PASSWORD,
    'Confirm password': 'something else',
    'Last name': 'Ångström',
  });
  await tab.field('GUEST').check();
  await tab.press('Add user');
  expect(await tab.text('[role=alert]')).toBe('Confirm password does not match the password.');
  expect(await tab.text('.field:has([name=passwordConfirm])')).toContain(
    'Does not match the password.',
  );
  const kept = ['Username', 'Last name', 'Password'].map((label) => tab.field(label).inputValue());
  expect(await Promise.all([...kept, tab.field('GUEST').isChecked()])).toEqual([
    'amelia',
    'Ångström',
    '',
    true,
  ]);
  await tab.enter({ Password: PASSWORD, 'Confirm password': PASSWORD });
  await tab.press('Add user');
  expect(await notice()).toBe('The user was added.');

  await tab.field('Role').selectOption('PILOT');
  await tab.field('Ends (UTC)').first().fill('2099-01-31T17:30');
  await tab.press('Grant');
  expect(await tab.text()).toMatch(/plane:land\s+PILOT, until 2099-01-31 17:30 UTC/);
  const check = () => server.anonymous.as('amelia').status('/auth/check?permission=plane:fly');
  expect(await check()).toBe(200);

  await tab.follow('Users');
  await tab.field('Search').fill('ÅNGST');
  if (javaScriptEnabled) await page.waitForURL(/q=/);
  else await tab.press('Apply');
  expect(await page.locator('tbody .name').allInnerTexts()).toEqual(['amelia']);

  await tab.follow('amelia');
  await tab.press('Revoke PILOT');
  expect([await notice(), await check()]).toEqual(['The role was revoked.', 403]);
  await tab.field('Enabled').uncheck();
  await tab.press('Save');
  expect(await check()).toBe(401);
  await tab.follow('Delete…');
  await tab.press('Delete user');
  expect([await notice(), await server.admin.read('/users?q=amelia')]).toEqual([
    'The user was deleted.',
    [],
  ]);

  await tab.press('Sign out');
  await tab.open('/users');
  expect([await tab.text('h1'), tab.complaints]).toEqual(['Sign in', []]);
});

describe('on one server', () => {
  let admin, url, tab;
  beforeAll(async () => {
    ({ admin, url } = await startServer());
    tab = await signedInTab(browser, url, 'admin');
  });

  test('a stale edit is reported, not saved, also after a refusal for another reason', async () => {
    const { path } = await admin.enrol('contested');
    await tab.open(path);
    await admin.patch(path, { lastName: 'Theirs' });
    await tab.enter({ 'Last name': 'Mine', Email: 'no address' });
    await tab.press('Save');
    await tab.enter({ Email: '' });
    await tab.press('Save');
    expect(await tab.text()).toMatch(/has changed since you read it.*Now saved as: Theirs/s);
    expect([(await admin.read(path)).lastName, await tab.field('Last name').inputValue()]).toEqual([
      'Theirs',
      'Mine',
    ]);
    await tab.press('Save');
    expect((await admin.read(path)).lastName).toBe('Mine');
  });

  test('a token is shown once, works, and can be revoked', async () => {
    await tab.open('/me');
    await tab.enter({ Name: 'deploy' });
    await tab.press('Create token');
    const script = admin.bearing(await tab.text('#secret'));
    await tab.page.reload();
    expect([await script.status('/me'), await tab.text()]).toEqual([
      200,
      expect.not.stringContaining('rbk_'),
    ]);
    await tab.press('Revoke token deploy');
    expect(await script.status('/me')).toBe(401);
  });

  test('the last admin has no button to go, and is told why they cannot be disabled', async () => {
    await tab.open('/me');
    expect(await tab.page.getByRole('button', { name: 'Revoke ADMIN' }).count()).toBe(0);
    expect(await tab.text()).not.toContain('Delete…');
    await tab.field('Enabled').uncheck();
    await tab.press('Save');
    expect(await tab.text('[role=alert]:visible')).toContain('last admin');
  });

  test('an import is previewed, then confirmed without choosing the file again', async () => {
    await tab.open('/users/import');
    await tab.field('File').setInputFiles('test/fixtures/staff.csv');
    await tab.field('Create missing roles').uncheck();
    await tab.press('Preview');
    expect(await tab.text()).toMatch(/Row 2\s+roles\s+names no role: MANAGER/);
    await tab.field('Create missing roles').check();
    await tab.press('Preview');
    expect([await tab.text(), await admin.read('/users?q=user0')]).toEqual([
      expect.stringContaining('Zoë Müller'),
      [],
    ]);
    await tab.press('Import 4 users');
    expect(await tab.text('[role=status]')).toBe('Imported: 4 created, 0 updated, 0 skipped.');
  });

  test('before a role is deleted, the page says whom each choice affects', async () => {
    const users = [
      { username: 'sole one' },
      { username: 'sole two' },
      { username: 'busy', role: 'USER' },
    ];
    const { id } = await admin.create('/roles', { name: 'DOOMED', users });
    await tab.open(`/roles/${id}`);
    await tab.follow('Delete…');
    expect(await tab.text()).toMatch(
      /revoked from 3 users.*deletes 2 users, and revokes the role from 1 other user/s,
    );
    await tab.press('Delete role and 2 users');
    expect([await admin.read('/users?q=sole'), (await admin.read('/users?q=busy')).length]).toEqual(
      [[], 1],
    );
  });

  test('the keyboard alone signs in and adds a role', async () => {
    const { page, open } = await openTab(browser, url);
    await open('/roles/add');
    for (const values of [['admin', PASSWORD], ['TYPED']]) {
      await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
      for (const value of values) {
        do await page.keyboard.press('Tab');
        while ((await page.locator('input:focus').count()) === 0);
        await page.keyboard.type(value);
      }
      await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
    }
    expect(await admin.read('/roles?name=TYPED')).toHaveLength(1);
  });
});
