import { request } from 'node:http';
import { openTab, signedInTab } from '../support/browser.js';
import { PASSWORD, times } from '../support/client.js';
import { addTotp, afterPassword } from '../support/factors.js';
import { enterGate } from '../support/gate.js';
import {
  blockOnPage,
  echoOn,
  signInWithTotp,
  startBrowserForDomains,
  startGated,
  startSite,
} from '../support/gated-applications.js';
import { recipe } from '../support/proxies.js';

const DEEP_LINK = '/a%20b/c%2Fd?x=1&y=%26+%C3%A9&app=other';
const LONG_LINK = `${DEEP_LINK}&z=${'%2F&'.repeat(950)}#/a/fragment?b=c`;
const gated = {};

let browser, admin, anonymous, url, site, adminTab, role;
beforeAll(async () => {
  [browser, { admin, anonymous, url, site }] = await Promise.all([
    startBrowserForDomains(),
    startSite(),
  ]);
  role = await admin.create('/roles', { name: 'WRITER' });
  adminTab = await signedInTab(browser, site, 'admin');
  for (const [proxy, name] of Object.entries({ nginx: 'wiki', caddy: 'blog', traefik: 'shop' }))
    gated[proxy] = await startGated(admin, adminTab, proxy, { name, roles: ['WRITER'] });
});

const enrolWriter = (username) => admin.enrol(username, { roles: ['USER', 'WRITER'] });
/** What the application gets for a header that Rolebook has emptied. */
const withheld = (proxy) => (proxy === 'traefik' ? '' : undefined);
const fetchStatus = (page) => page.evaluate(`fetch('/data').then(({ status }) => status)`);

test('one sign-in with a second factor opens every application, and one sign-out closes them', async () => {
  const { path } = await enrolWriter('ann');
  const { secret } = await addTotp(anonymous.as('ann'), path);
  const tab = await openTab(browser, site);
  await tab.page.goto(gated.nginx.url + LONG_LINK);
  expect(await tab.text()).toContain('to go on to wiki');
  await signInWithTotp(tab, 'ann', secret);
  expect(tab.page.url()).toBe(gated.nginx.url + LONG_LINK);

  const pages = [];
  for (const [proxy, application] of Object.entries(gated)) {
    await tab.page
      .context()
      .clearCookies({ name: 'rolebook_app', domain: `${application.name}.test` });
    const tabs = await Promise.all(times(5, () => tab.page.context().newPage()));
    await Promise.all(tabs.map((page, n) => page.goto(`${application.url}${DEEP_LINK}&n=${n}`)));
    expect(await Promise.all(tabs.map(echoOn))).toMatchObject(
      times(5, (n) => ({ url: `${DEEP_LINK}&n=${n}`, headers: { 'remote-user': 'ann' } })),
    );
    const greeting = await tabs[0].evaluate(`new Promise((resolve, reject) =>
      Object.assign(new WebSocket('ws://' + location.host + '/live'), {
        onmessage: ({ data }) => resolve(data),
        onerror: reject,
      }))`);
    expect([greeting, await fetchStatus(tabs[0])]).toEqual(['ann', 200]);
    expect(new Set(application.seen.flatMap((sent) => [sent.cookie, sent.authorization]))).toEqual(
      new Set([withheld(proxy)]),
    );
    pages.push(tabs[0]);
    await Promise.all(tabs.slice(1).map((page) => page.close()));
  }

  await tab.open('/me');
  await tab.press('Sign out');
  for (const page of pages) {
    expect(await fetchStatus(page)).toBe(401);
    await page.reload();
    expect(page.url()).toContain(`${site}/login?`);
  }
});

test('with two sign-in pages open, one sign-in serves both, and a second closes neither', async () => {
  await enrolWriter('dan');
  const tab = await openTab(browser, site);
  const [waiting, impatient] = await Promise.all(times(2, () => tab.page.context().newPage()));
  await tab.page.goto(gated.nginx.url);
  for (const page of [waiting, impatient]) await page.goto(`${gated.caddy.url}/page#part`);
  await tab.signIn('dan');

  // No tab of a headless browser is ever hidden.
  await waiting.evaluate(`document.dispatchEvent(new Event('visibilitychange'))`);
  await waiting.waitForURL(`${gated.caddy.url}/page#part`);

  await impatient.getByLabel('Username').fill('dan');
  await impatient.getByLabel('Password').fill(PASSWORD);
  await impatient.getByLabel('Password').press('Enter');
  await impatient.waitForURL(`${gated.caddy.url}/page#part`);
  expect(await fetchStatus(tab.page)).toBe(200);
});

test('someone without the role sees the page that names it, also once it is revoked', async () => {
  const { path } = await admin.enrol('bob', { roles: ['USER'] });
  const tab = await signedInTab(browser, site, 'bob');
  for (const application of Object.values(gated)) {
    await tab.page.goto(application.url);
    expect(await tab.text()).toContain('WRITER');
    await admin.post(`${path}/roles`, { role: 'WRITER' });
    await tab.page.goto(application.url);
    expect((await echoOn(tab.page)).headers['remote-user']).toBe('bob');
    await admin.delete(`${path}/roles/${role.id}`);
    expect(await fetchStatus(tab.page)).toBe(403);
    await tab.page.reload();
    expect(await tab.text()).toContain('WRITER');
  }
});

test('the page gives no block for an address that is missing, or that a proxy would misread', async () => {
  for (const [name, address, reason] of [
    ['nowhere', undefined, 'Give it an address'],
    ['odd', 'http://a;b{$c}.test', 'A proxy needs a host name'],
  ]) {
    const { id } = await admin.create('/applications', { name, url: address });
    await adminTab.open(`/applications/${id}`);
    expect(await adminTab.text()).toContain(reason);
    expect(await adminTab.page.locator('#nginx-block, #caddy-block').count()).toBe(0);
  }
});

test('the manual shows the blocks of the page, which take nothing from a title or a path', async () => {
  const { id } = await admin.create('/applications', {
    name: 'notes',
    title: '"; } $host {env.HOME}',
    url: 'https://notes.example.com/;$host?{env.HOME}',
  });
  for (const [proxy, heading] of Object.entries({ nginx: 'nginx', caddy: 'Caddy' }))
    expect(await blockOnPage(adminTab, id, proxy)).toBe(
      recipe('proxies.md', `The gate in ${heading}`, { '127.0.0.1:8080': new URL(url).host }),
    );
});

test("the check shows cookies to a proxy, and to no page's script", async () => {
  await enrolWriter('cat');
  const client = anonymous.as('cat').with({ cookie: 'own=1' });
  const proxy = client.with({ 'sec-rolebook-relay': '1' });
  const answers = [
    await proxy.get('/auth/check?app=wiki'),
    await client.get('/auth/check?app=wiki'),
    await proxy.get('/auth/check'),
  ];
  expect(answers.map(({ headers }) => headers.cookie)).toEqual(['own=1', undefined, undefined]);
});

describe.each(['nginx', 'caddy', 'traefik'])('behind %s', (proxy) => {
  let visitor, user, session, pass;
  beforeAll(async () => {
    ({ visitor } = gated[proxy]);
    user = await enrolWriter(proxy);
    session = await afterPassword(anonymous, proxy);
    pass = (await enterGate(anonymous, session, gated[proxy].name)).headers.cookie;
  });
  const received = async (client) => JSON.parse((await client.get('/')).text).headers;

  test('a page load is redirected, whatever it forges, and a script gets a plain 401', async () => {
    const page = visitor.accepting('text/html');
    const forged = { 'x-forwarded-uri': '/forged', 'x-forwarded-method': 'GET' };
    expect(await page.with(forged).get('/real')).toMatchObject({
      status: 303,
      headers: { location: `${gated[proxy].url}/.rolebook/start?next=%2Freal` },
    });
    const refusals = [
      await visitor.get('/'),
      await page.with(forged).post('/', '{}'),
      await visitor.get('/.rolebook/start/x'),
      await visitor.with({ referer: gated[proxy].url }).get('/'),
    ];
    expect(
      refusals.map(({ status, headers }) => [
        status,
        headers.location,
        headers['www-authenticate'].includes('Basic'),
      ]),
    ).toEqual([...times(3, () => [401, undefined, true]), [401, undefined, false]]);
  });

  test("the application gets its own cookies whole, and none of Rolebook's", async () => {
    const own = ['a="{env.HOME} $host"', 'my_rolebook_app=rolebook_app=1', 'c=%3B=='];
    const { cookie: signedIn } = session.headers;
    for (const cookies of [
      [pass, own[0], pass, signedIn, own[1], 'rolebook_state_abc=1', own[2], pass],
      [own[0], signedIn, signedIn, own[1], own[2], 'rolebook_pending=1'],
    ])
      expect((await received(visitor.with({ cookie: cookies.join('; ') }))).cookie).toBe(
        own.join('; '),
      );
  });

  test('the application gets its own Authorization, and no password or token', async () => {
    const { secret } = await admin.create(`${user.path}/tokens`, { name: 'script' });
    const entered = visitor.with({ cookie: pass });
    for (const client of [
      visitor.as(proxy, PASSWORD),
      visitor.as(proxy, PASSWORD).with({ cookie: 'rolebook_app=lapsed' }),
      visitor.bearing(secret),
      entered.bearing(secret),
      entered.as(proxy, secret),
    ]) {
      const headers = await received(client);
      expect([headers['remote-user'], headers.authorization]).toEqual([proxy, withheld(proxy)]);
    }
    expect((await received(entered.bearing('own'))).authorization).toBe('Bearer own');
  });

  test("the visitor's own Remote-* headers are overwritten", async () => {
    const names = ['user', 'user-id', 'email', 'name', 'groups'].map((name) => `remote-${name}`);
    const forged = Object.fromEntries(names.map((name) => [name, 'forged']));
    const headers = await received(visitor.with({ ...forged, cookie: pass }));
    expect(Object.values(headers).filter((value) => /forged|\{/.test(value))).toEqual([]);
  });

  test('no other spelling of a Remote-* header reaches the application', async () => {
    const forged = { Remote_User: 'forged', 'Remote.User': 'forged', 'REMOTE-user_id': 'forged' };
    const headers = await received(visitor.with({ ...forged, cookie: pass }));
    expect(Object.keys(headers).filter((name) => headers[name] === 'forged')).toEqual([]);
  });

  test('no tunnel opens but a WebSocket', async () => {
    const statusOf = (upgrade) =>
      new Promise((resolve, reject) => {
        const headers = { ...visitor.headers, cookie: pass, connection: 'Upgrade', upgrade };
        request(visitor.url, { headers, agent: false })
          .on('upgrade', ({ statusCode }, socket) => socket.end(() => resolve(statusCode)))
          .on('response', (response) => resolve(response.resume().statusCode))
          .on('error', reject)
          .end();
      });
    const { seen } = gated[proxy];
    expect(await Promise.all(['WebSocket', 'h2c', 'h2c, websocket'].map(statusOf))).toEqual([
      101, 200, 200,
    ]);
    await statusOf(['h2c', 'websocket']);
    expect(seen.filter(({ upgrade }) => /h2c/.test(upgrade))).toEqual([]);
    expect(seen.filter((sent) => 'sec-rolebook-relay' in sent)).toEqual([]);
  });

  test('the next request after a disable fails', async () => {
    expect(await visitor.with({ cookie: pass }).status('/')).toBe(200);
    await admin.patch(user.path, { enabled: false });
    expect(await visitor.with({ cookie: pass }).status('/')).toBe(401);
  });
});
