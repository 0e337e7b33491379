import { setTimeout as delay } from 'node:timers/promises';
import { signedInTab, siteOf, startBrowser } from '../support/browser.js';
import { inMs } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { startApacheClient, startExpressClient } from '../support/logout-clients.js';
import { freePort } from '../support/processes.js';
import { startServer } from '../support/server.js';

const PROMISED_MS = 5000;
/** Long enough to enter both applications on a busy machine. */
const GRANT_MS = 5000;
const OPEN = { express: 'open', apache: 'open' };
const CLOSED = { express: 'closed', apache: 'closed' };

let browser;
beforeAll(async () => {
  browser = await startBrowser(['--no-proxy-server']);
});
afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));

describe.each(['sqlite', 'mysql'])('on %s', (dialect) => {
  let admin, site, pages, staff;
  beforeAll(async () => {
    const express = `http://127.0.0.1:${await freePort()}`;
    const apache = `http://127.0.0.1:${await freePort()}`;
    const server = await startServer(
      { OUTBOUND_ALLOWED: `${express} ${apache}` },
      { database: await newDatabase(dialect) },
    );
    admin = server.admin;
    site = siteOf(server);
    staff = await admin.create('/roles', { name: 'STAFF' });
    pages = {
      express: await startExpressClient(admin, site, express),
      apache: await startApacheClient(admin, site, apache),
    };
  });

  async function inEachApplication(look) {
    const results = {};
    for (const [client, url] of Object.entries(pages)) results[client] = await look(url);
    return results;
  }

  /** Opens both applications, which must greet the user with these groups. */
  async function enter(tab, username, groups = ['STAFF', 'USER']) {
    const shown = await inEachApplication(async (url) => {
      await tab.page.goto(url);
      await tab.page.waitForURL(url);
      const [greeting, list] = (await tab.text('pre')).split('\n');
      return [greeting, ...list.split(',').toSorted()];
    });
    const expected = [`Hello, ${username}`, ...groups];
    expect(shown).toEqual({ express: expected, apache: expected });
  }

  async function tabInApplications(username, groups) {
    const tab = await signedInTab(browser, site, username);
    await enter(tab, username, groups);
    return tab;
  }

  /** Sends the browser's cookies and follows no redirect, so only the application itself decides. */
  const sessionsOf = ({ page }) =>
    inEachApplication(async (url) => {
      const response = await page.request.get(url, { maxRedirects: 0 });
      if (response.headers().location?.startsWith(site)) return 'closed';
      return response.status() === 200 ? 'open' : response.status();
    });

  /** Stops asking at the first refusal: each one sets a cookie, and Apache allows only a few. */
  async function expectClosed(tab, since) {
    for (const url of Object.values(pages)) {
      const isOpen = async () => (await tab.page.request.get(url, { maxRedirects: 0 })).ok();
      while (await isOpen()) {
        if (Date.now() > since + PROMISED_MS) throw new Error(`${url} is still open.`);
        await delay(50);
      }
    }
    expect(await sessionsOf(tab)).toEqual(CLOSED);
  }

  const enrol = (username, ...more) => admin.enrol(username, { roles: ['USER', 'STAFF', ...more] });

  test('a sign-out closes the applications in that browser, and not in another', async () => {
    await enrol('ada');
    const [laptop, phone] = [await tabInApplications('ada'), await tabInApplications('ada')];
    await laptop.open('/me');
    const since = Date.now();
    await laptop.press('Sign out');
    await expectClosed(laptop, since);
    expect(await sessionsOf(phone)).toEqual(OPEN);

    const headings = await inEachApplication(async (url) => {
      await laptop.page.goto(url);
      return laptop.text('h1');
    });
    const signIn = expect.stringContaining('Sign in');
    expect(headings).toEqual({ express: signIn, apache: signIn });
    expect(await sessionsOf(phone)).toEqual(OPEN);
  });

  test('a disable closes them in every browser', async () => {
    const { path } = await enrol('ben');
    const tabs = [await tabInApplications('ben'), await tabInApplications('ben')];
    const since = Date.now();
    expect((await admin.patch(path, { enabled: false })).status).toBe(200);
    for (const tab of tabs) await expectClosed(tab, since);
  });

  test('a revoked role closes them, and the user comes back with the roles that are left', async () => {
    const ops = await admin.create('/roles', { name: 'OPS' });
    const { path } = await enrol('cleo', 'OPS');
    const tab = await tabInApplications('cleo', ['OPS', 'STAFF', 'USER']);
    async function revoke(role) {
      expect(await sessionsOf(tab)).toEqual(OPEN);
      const since = Date.now();
      expect((await admin.delete(`${path}/roles/${role.id}`)).status).toBe(204);
      await expectClosed(tab, since);
    }
    await revoke(ops);
    await enter(tab, 'cleo', ['STAFF', 'USER']);
    await revoke(staff);
  });

  test('an expired grant closes them, with no request to Rolebook', async () => {
    const { path } = await admin.enrol('dev');
    const tab = await signedInTab(browser, site, 'dev');
    const expiresAt = inMs(GRANT_MS);
    await admin.create(`${path}/roles`, { role: 'STAFF', expiresAt });
    await enter(tab, 'dev');
    expect(await sessionsOf(tab)).toEqual(OPEN);
    await expectClosed(tab, Date.parse(expiresAt));
    expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(expiresAt));
  });
});
