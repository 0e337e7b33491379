import { openTab, signedInTab, siteOf, startBrowser } from '../support/browser.js';
import { names, times } from '../support/client.js';
import { startServer } from '../support/server.js';

const REASON = 'From 2030-01-01T00:00:00.000Z to 2030-99-99T00:00:00.000Z';
const USERS = 100_000;
const ROLES = 2000;
const roleName = (n) => `Department of long names team ${n}`;
const roleId = (n) => n + 4;

let admin, url, browser, tab, wide;
beforeAll(async () => {
  const server = await startServer();
  admin = server.admin;
  url = siteOf(server);
  const rows = times(USERS, (n) => `person${n},Surname${n},${roleName(n % ROLES)}`);
  await admin.post('/users/import?createRoles=true', `username,lastName,roles\n${rows.join('\n')}`);
  // Team 0 is included by all others, which also form chains of a hundred. Team 1999 includes half of them.
  await server.database.query(
    `INSERT INTO role_inclusions (role_id, included_role_id) SELECT id, 4 FROM roles WHERE id > 4
    UNION SELECT id, id - 1 FROM roles WHERE id > 5 AND id % 100 > 0`,
  );
  await server.database.query(
    "UPDATE roles SET permissions = CONCAT('[\"area', id, ':use\"]'), approvers_id = 1 WHERE id > 3",
  );
  const half = times(1000, (n) => roleId(n));
  await admin.patch(`/roles/${roleId(1999)}`, { includes: half });
  wide = await admin.enrol('wide', { roles: half });
  await admin.create('/applications', { name: 'wiki', roles: half });
  browser = await startBrowser();
  tab = await signedInTab(browser, url, 'admin', { timezoneId: 'Australia/Darwin' });
}, 240_000);

const rolesOf = async (username) => (await admin.read(`/users?username=${username}`))[0].roles;

async function pick(label, typed, suggestion) {
  await tab.field(label).fill(typed);
  await tab.page.getByRole('option', { name: suggestion }).first().click();
}

test('no page is over 300 KB, and no picture of inclusions is crowded', async () => {
  const paths = [
    '/',
    '/me',
    '/users',
    '/users?size=200',
    '/users?sort=id,desc',
    '/users/add',
    '/users/import',
    ...['', '/roles', '/roles?size=200', '/authorities'].map((part) => wide.path + part),
    '/roles',
    '/roles?size=200&sort=id,desc',
    '/roles/add',
    '/roles/4/users?effective=true&size=200',
    ...[0, 550, 1999].flatMap((n) => [`/roles/${roleId(n)}`, `/roles/${roleId(n)}/delete`]),
    '/applications',
    '/applications/add?kind=oidc',
    '/applications/1',
    '/audit',
    '/audit?size=200',
    '/requests',
    '/requests/roles?size=200',
    '/access?permission=area4:use&size=200',
    `/access?role=4&at=${new Date().toISOString()}`,
  ];
  const pictures = [];
  for (const path of paths) {
    const { status, text } = await admin.accepting('text/html').get(path);
    expect([path, status, Buffer.byteLength(text) < 300_000 || text.length]).toEqual([
      path,
      200,
      true,
    ]);
    if (text.includes('class="graph"')) pictures.push(text.match(/class="node/g).length);
  }
  expect(pictures.map((roles) => roles > 2 && roles <= 48)).toEqual(times(5, () => true));
});

test('roles are found by typing, with the mouse or the keys', async () => {
  await tab.open('/users/add');
  await tab.enter({ Username: 'newcomer' });
  await pick('Add to Roles', 'team 1234', roleName(1234));
  await tab.field('Add to Roles').fill('TEAM 1777');
  await tab.page.getByRole('option', { name: roleName(1777) }).waitFor();
  for (const key of ['ArrowDown', 'Enter']) await tab.page.keyboard.press(key);
  await tab.press('Add user');
  await pick('Role', 'team 1500', roleName(1500));
  await tab.press('Grant');
  expect(names(await rolesOf('newcomer'))).toEqual([1234, 1777, 1500].map(roleName));
  await tab.open('/users');
  await pick('Role', 'team 1500', roleName(1500));
  await tab.page.getByRole('link', { name: 'person1500', exact: true }).waitFor();
});

test('a name that is typed whole leaves the buttons below it free', async () => {
  await tab.open('/users?q=person7777');
  const field = tab.field('Role to grant or revoke');
  await field.fill('team 1999');
  await tab.page.getByRole('listbox').waitFor();
  await field.fill(roleName(1999).toUpperCase());
  await tab.page.getByRole('button', { name: 'Revoke' }).click({ trial: true });
  expect(await field.getAttribute('aria-expanded')).toBe('false');
});

test("members are added and removed on the role's page, with an end in the admin's own zone", async () => {
  const { id } = await admin.create('/roles', { name: 'PAGER' });
  await admin.create(`/roles/${id}/users`, { user: 'wide' });
  await tab.open(`/roles/${id}`);
  await tab.press('Remove wide');
  await pick('User', 'surname98765', 'person98765');
  await tab.enter({ 'Ends (Australia/Darwin)': '2099-03-01T05:00' });
  await tab.press('Add member');
  expect((await rolesOf('person98765'))[1]).toMatchObject({
    name: 'PAGER',
    expiresAt: '2099-02-28T19:30:00.000Z',
  });
  await tab.follow('Review access');
  expect(await tab.text('table')).toContain('2099-03-01 05:00 GMT+9:30');
  const then = Date.now() + 1000;
  await tab.page.waitForTimeout(1100);
  await tab.open(`/roles/${id}`);
  expect(await tab.text()).toContain('Until 2099-03-01 05:00');
  await tab.open(`/roles/${id}/users?q=person`);
  await tab.press('Remove person98765');
  expect(await tab.field('Search').inputValue()).toBe('person');
  await tab.open(`/roles/${id}`);
  await tab.follow('Review access');
  expect(await tab.text()).toContain('No enabled user holds it.');
  await tab.enter({
    'At (Australia/Darwin)': new Date(then + 9.5 * 3_600_000)
      .toISOString()
      .slice(0, 19)
      .replace(/:00$/, ''),
  });
  await tab.page.getByRole('link', { name: 'person98765' }).waitFor();
  expect([await tab.text('table'), tab.complaints]).toEqual([
    expect.stringContaining('GMT+9:30'),
    [],
  ]);
});

test('ticked users are changed at once, or not at all', async () => {
  await tab.open('/users');
  await tab.enter({ Search: 'person7777' });
  await tab.field('Tick person77770').waitFor();
  await tab.field('Tick all').check();
  await tab.field('Role to grant or revoke').fill('ADMIN');
  await tab.page.keyboard.press('Enter');
  await tab.enter({ Search: 'PERSON7777' });
  await tab.page.waitForURL(/PERSON/);
  expect(await admin.read('/users?role=ADMIN')).toHaveLength(1);
  await tab.field('Role to grant or revoke').fill('no such role');
  await tab.press('Grant');
  expect([
    await tab.text('[role=alert]'),
    await tab.page.locator('tbody :checked').count(),
  ]).toEqual([expect.stringContaining('names no role'), 11]);
  await pick('Role to grant or revoke', 'team 1999', roleName(1999));
  await tab.press('Grant');
  expect([await tab.text('[role=status]'), new URL(tab.page.url()).search]).toEqual([
    'Granted the role to 11 users.',
    '?q=PERSON7777',
  ]);
  for (const action of ['Revoke', 'Invite', 'Disable']) {
    await tab.open('/users?q=person7777');
    for (const name of ['person77771', 'person77772']) await tab.field(`Tick ${name}`).check();
    if (action === 'Revoke') await tab.field('Role to grant or revoke').fill(roleName(1999));
    await tab.press(action);
    expect(await tab.text()).toMatch(
      action === 'Invite'
        ? /person77771\s+http.*person77772\s+http/s
        : new RegExp(`${action}d.* 2 users.`),
    );
  }
  expect(await admin.read('/users?username=person77772')).toMatchObject([
    { enabled: false, roles: [{ name: roleName(1772) }] },
  ]);
});

test('a time that is refused takes the place of the answer before it', async () => {
  await tab.open('/users/7/authorities');
  await tab.enter({ 'At (Australia/Darwin)': '2020-01-01T10:00' });
  expect([await tab.text('#results[role=alert]'), await tab.page.locator('table').count()]).toEqual(
    [expect.stringContaining('before the history begins'), 0],
  );
});

test('without JavaScript, names are typed whole and times are in UTC', async () => {
  const plain = await openTab(browser, url, {
    javaScriptEnabled: false,
    timezoneId: 'Australia/Darwin',
  });
  await plain.open('/login');
  await plain.signIn('admin');
  await plain.open('/users/7');
  await plain.enter({ Role: roleName(42) });
  await plain.field('Ends (UTC)').first().fill('2099-03-01T05:00');
  await plain.press('Grant');
  expect((await rolesOf('person5'))[1].expiresAt).toBe('2099-03-01T05:00:00.000Z');
  expect(await plain.text()).toContain('2099-03-01 05:00 UTC');
});

test('someone asks for a role, and an admin approves from the home page', async () => {
  await admin.enrol('asker', { roles: ['GUEST'] });
  const asker = await signedInTab(browser, url, 'asker');
  await asker.follow('Requests');
  await asker.field('Role').fill('team 321');
  await asker.page.getByRole('option', { name: roleName(321) }).click();
  await asker.enter({ Hours: '3', Reason: REASON });
  await asker.press('Ask');
  await tab.open('/');
  expect([await tab.text('.changes >> nth=0'), tab.complaints]).toEqual([
    expect.stringContaining(REASON),
    [],
  ]);
  await tab.follow(`${roleName(321)} for asker`);
  await tab.press('Approve');
  expect([await tab.text('[role=status]'), names(await rolesOf('asker'))]).toEqual([
    'The request was approved.',
    ['GUEST', roleName(321)],
  ]);
});
