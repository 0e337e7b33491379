import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import {
  attachAuthenticator,
  openTab,
  signedInTab,
  siteOf,
  startBrowser,
} from '../support/browser.js';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { PASSWORD } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { afterPassword, keepingCookies } from '../support/factors.js';
import { startMailServer } from '../support/mail.js';
import { succeed } from '../support/processes.js';
import { rolebook, startServer } from '../support/server.js';

const REFUSED = [422, 401];
const ACCEPTED = [303, 200];

let browser, mail, server, admin, anonymous, site;
beforeAll(async () => {
  mail = await startMailServer();
  [browser, server] = await Promise.all([startBrowser(), startServer(mail.settings)]);
  ({ admin, anonymous } = server);
  site = siteOf(server);
});

/** The present code is spent by confirming the app, so signing in takes the next one. */
async function codeFor(key, when = 'now + 30 seconds') {
  return (await succeed('oathtool', ['--totp', '--base32', '--now', when, key])).trim();
}

async function addApp(tab) {
  await tab.press('Add authenticator app');
  const key = await tab.text('#key');
  await tab.enter({ Code: await codeFor(key, 'now') });
  await tab.press('Confirm');
  return key;
}

const recoveryCodesOn = async (tab) => (await tab.text('#secret')).split('\n');

async function signInWithCode(tab, username, code) {
  await tab.signIn(username);
  await tab.enter({ Code: code });
  await tab.press('Verify');
}

/** Who was signed in. */
async function signOut(tab) {
  const who = await tab.text('.who');
  await tab.press('Sign out');
  return who;
}

/** A new user with a passkey, signed in on their own page. */
async function withPasskey(username, device?, at = server) {
  const { path } = await at.admin.enrol(username);
  const tab = await signedInTab(browser, siteOf(at), username);
  await attachAuthenticator(tab, device);
  await tab.open('/me');
  await tab.press('Add passkey');
  return { tab, path };
}

/** Each way in, from the sign-in page and back to it. */
async function expectEveryWayIn(tab, username, key, recoveryCode) {
  const ways = [
    () => tab.press('Sign in with a passkey'),
    async () => signInWithCode(tab, username, await codeFor(key)),
    () => tab.signIn(username).then(() => tab.press('Use a passkey')),
    () => signInWithCode(tab, username, recoveryCode),
  ];
  for (const signIn of ways) {
    await signIn();
    expect(await signOut(tab)).toBe(username);
  }
}

test('invited by mail, a newcomer is made to enrol, and returns by each factor', async () => {
  await admin.create('/roles', { name: 'STAFF', includes: ['USER'], requiresSecondFactor: true });
  const tab = await signedInTab(browser, site, 'admin');
  await tab.open('/users/add');
  await tab.enter({ Username: 'newcomer', Email: 'newcomer@example.com' });
  for (const box of ['Invite them instead', 'STAFF']) await tab.field(box).check();
  await tab.press('Add user');
  await signOut(tab);

  await attachAuthenticator(tab);
  await tab.page.goto((await mail.receive('newcomer@example.com')).link);
  await tab.enter({ Password: PASSWORD, 'Confirm password': PASSWORD });
  await tab.press('Set password');
  await tab.open('/roles');
  await tab.signIn('newcomer');
  expect(await tab.text('h1')).toBe('Set up a second factor');
  await tab.open('/roles');
  expect(await tab.text('h1')).toBe('Set up a second factor');

  await tab.press('Add passkey');
  expect(await tab.text('td .name')).toBe('Passkey');
  const codes = await recoveryCodesOn(tab);
  expect(new Set(codes).size).toBe(10);
  await tab.page.getByRole('button', { name: 'Add passkey' }).click();
  expect(await tab.text('[role=alert]:visible')).toBe('This device has a passkey for you already.');
  const key = await addApp(tab);
  await tab.follow('Continue');
  expect(tab.page.url()).toBe(`${site}/roles`);
  await signOut(tab);

  await expectEveryWayIn(tab, 'newcomer', key, codes[0]);
  await signInWithCode(tab, 'newcomer', codes[0]);
  expect([await tab.text('.notice'), tab.complaints]).toEqual([
    expect.stringContaining('is wrong, or has been used'),
    [],
  ]);
});

test('an authenticator app is added and signs in with JavaScript off', async () => {
  await admin.enrol('plain');
  const tab = await signedInTab(browser, site, 'plain', { javaScriptEnabled: false });
  await tab.open('/me');
  expect(await tab.page.getByRole('button', { name: /passkey/ }).count()).toBe(0);
  const key = await addApp(tab);
  expect(await recoveryCodesOn(tab)).toHaveLength(10);
  await signOut(tab);
  await signInWithCode(tab, 'plain', await codeFor(key));
  expect(await signOut(tab)).toBe('plain');
});

test('the owner of an account whose codes are blocked gets in by passkey', async () => {
  const { tab } = await withPasskey('besieged');
  const [code] = await recoveryCodesOn(tab);
  await signOut(tab);
  const guesser = await afterPassword(anonymous, 'besieged');
  for (let n = 1; n <= 20; n++)
    await guesser.from(`192.0.2.${n}`).post('/login/verify', { code: '000000' });

  await signInWithCode(tab, 'besieged', code);
  expect(await tab.text('.notice')).toMatch(/too many/i);
  await tab.press('Use a passkey');
  expect(await signOut(tab)).toBe('besieged');
  await tab.press('Sign in with a passkey');
  expect(await signOut(tab)).toBe('besieged');
});

test('at another address than the site’s, the page says where passkeys work', async () => {
  const tab = await openTab(browser, server.url);
  await tab.open('/login');
  await tab.page.getByRole('button', { name: 'Sign in with a passkey' }).click();
  expect(await tab.text('[role=alert]:visible')).toContain(site);
});

describe('the answer of a passkey', () => {
  let tab, path;
  beforeAll(async () => ({ tab, path } = await withPasskey('holder')));

  /** What the tab's device signs for a fresh challenge, on the page that is open. */
  async function answerOf({ page }, overrides = {}) {
    const { body } = await anonymous.post('/login/passkey/options');
    const options = JSON.stringify({ ...body, ...overrides });
    return page.evaluate(`navigator.credentials
      .get({ publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(${options}) })
      .then(JSON.stringify)`);
  }

  /** The status of the sign-in, and of a request with the cookies that it gave. */
  async function present(credential, client = anonymous, target = '/login/passkey') {
    const response = await client.post(target, { credential });
    return [response.status, await keepingCookies(anonymous, response).status('/me')];
  }

  const presentAfterPassword = async (credential, username) =>
    present(credential, await afterPassword(anonymous, username), '/login/verify/passkey');

  test('counts once, also from a device that keeps no count', async () => {
    const answer = await answerOf(tab);
    expect(await present(answer)).toEqual(ACCEPTED);
    await server.database.query(`UPDATE factors SET counter = 0 WHERE type = 'passkey'`);
    expect(await present(answer)).toEqual(REFUSED);
  });

  test('without user verification, counts only after the password', async () => {
    const unverified = await withPasskey('unverified', { verifiesUser: false });
    const pending = await afterPassword(anonymous, 'unverified');
    const { allowCredentials } = (await pending.post('/login/verify/passkey/options')).body;
    const answer = await answerOf(unverified.tab, {
      allowCredentials,
      userVerification: 'discouraged',
    });
    expect(await present(answer)).toEqual(REFUSED);
    expect(await present(answer, pending)).toEqual(REFUSED);
    expect(await presentAfterPassword(answer, 'unverified')).toEqual(ACCEPTED);
  });

  test('does not count after the password of another user', async () => {
    await withPasskey('neighbour');
    const answer = await answerOf(tab);
    expect(await presentAfterPassword(answer, 'neighbour')).toEqual(REFUSED);
    expect(await presentAfterPassword(answer, 'holder')).toEqual(ACCEPTED);
  });

  test('does not count while its user is disabled', async () => {
    await admin.patch(path, { enabled: false });
    expect(await present(await answerOf(tab))).toEqual(REFUSED);
    await admin.patch(path, { enabled: true });
    expect(await present(await answerOf(tab))).toEqual(ACCEPTED);
  });

  test('does not count if it was given on another origin', async () => {
    const other = createServer((_request, response) => response.end('Another site'));
    await once(other.listen(0, '127.0.0.1'), 'listening');
    atEnd(() => other.close().closeAllConnections());
    await tab.page.goto(`http://localhost:${other.address().port}`);
    expect(await present(await answerOf(tab))).toEqual(REFUSED);
    await tab.open('/login');
    expect(await present(await answerOf(tab))).toEqual(ACCEPTED);
  });
});

test.each([
  ['sqlite', 'mysql'],
  ['mysql', 'sqlite'],
])('a backup of %s restored on %s keeps every factor working', async (from, to) => {
  const original = await startServer({}, { database: await newDatabase(from) });
  const { tab } = await withPasskey('mover', {}, original);
  const [code] = await recoveryCodesOn(tab);
  const key = await addApp(tab);

  const file = join(tempFolder(), 'backup');
  const database = await newDatabase(to);
  expect((await original.command(['backup', file])).code).toBe(0);
  await original.run.stop();
  expect((await rolebook(['restore', file], { DATABASE_URL: database.url }).ended).code).toBe(0);
  await startServer({ PORT: new URL(original.url).port }, { database });
  await tab.open('/login');
  await expectEveryWayIn(tab, 'mover', key, code);
});
