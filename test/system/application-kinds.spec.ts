import { siteOf, signedInTab, startBrowser } from '../support/browser.js';
import { atEnd } from '../support/cleanup.js';
import { startGated } from '../support/gated-applications.js';
import { freePort, launch, whileRunning } from '../support/processes.js';
import { startServer } from '../support/server.js';

/** A shell and a script would both misread it without quoting. */
const AUDIENCE = "https://invoices.example/it's$HOME&more";

let admin, site, browser, tab, robot, introspection;
beforeAll(async () => {
  const server = await startServer();
  admin = server.admin;
  site = siteOf(server);
  await admin.create('/roles', { name: 'ACCOUNTS', permissions: ['invoices:read'] });
  robot = await admin.create('/users', { username: 'robot', role: 'ACCOUNTS' });
  browser = await startBrowser();
  tab = await signedInTab(browser, site, 'admin');

  const port = await freePort();
  await add(
    'An API',
    { Name: 'invoices', Audience: AUDIENCE, Address: `http://127.0.0.1:${port}/` },
    'ACCOUNTS',
  );
  introspection = await example('introspection');
  const api = node((await example('express')).replace('3000', String(port)));
  await whileRunning(api, 'the API listened', () =>
    fetch(`http://127.0.0.1:${port}/`).catch(() => undefined),
  );
});

async function add(kind: string, values: Record<string, string>, box: string): Promise<void> {
  await tab.open('/applications/add');
  await tab.page
    .getByRole('link', { name: kind })
    .filter({ has: tab.page.getByText(kind, { exact: true }) })
    .click();
  await tab.enter(values);
  await tab.field(box).check();
  await tab.press('Add application');
}

const example = (name: string): Promise<string> =>
  tab.page.locator(`#${name}-example`).textContent();
const cards = (): Promise<string[]> => tab.page.locator('main h2').allInnerTexts();

function node(source: string): ReturnType<typeof launch> {
  const run = launch(process.execPath, ['--input-type=module', '-e', source]);
  atEnd(() => run.stop('SIGKILL'));
  return run;
}

async function shell(script: string): Promise<string> {
  return (await launch('sh', ['-c', script]).ended).stdout;
}

test("an API's page shows its secret, its claims and the proxies' blocks", async () => {
  expect(introspection).toContain(await tab.text('#secret'));
  expect(await cards()).toEqual(
    expect.arrayContaining(['Check tokens in the API', 'Behind a proxy', 'Claims']),
  );
  expect(await tab.field('Redirect URIs').count()).toBe(0);
  await tab.follow('Show all settings');
  expect(await tab.field('Redirect URIs').count()).toBe(1);
});

test("a service's example calls the API, which can introspect the token", async () => {
  await add('A service', { Name: 'billing', 'Service user': 'robot' }, 'invoices');
  expect(await cards()).toEqual(['Get a token as a service', 'Settings']);
  const script = await example('service');
  expect(script).toContain(await tab.text('#secret'));
  const [answer, verdict] = (await shell(`${script}echo\n${introspection}`)).split('\n');
  expect(JSON.parse(answer)).toEqual({
    user: String(robot.id),
    groups: ['ACCOUNTS'],
    permissions: ['invoices:read'],
  });
  expect(JSON.parse(verdict)).toMatchObject({ active: true, client_id: 'billing' });

  await tab.enter({ Title: 'Billing' });
  await tab.press('Save');
  expect(await admin.read('/applications/2')).toMatchObject({
    title: 'Billing',
    serviceUser: robot.id,
    apis: ['invoices'],
  });
  const { client } = await admin.enrol('clerk', { role: 'ACCOUNTS' });
  expect(await client.read('/applications')).toMatchObject([{ name: 'invoices' }]);
});

test("a tool's example signs in by the device flow, and calls the API", async () => {
  await add('A command-line tool or an agent', { Name: 'cli' }, 'invoices');
  expect(await admin.read('/applications/3')).toMatchObject({
    public: true,
    deviceFlow: true,
    redirectUris: ['http://127.0.0.1/callback'],
  });
  const tool = node(await example('device'));
  const [, address, code] = await whileRunning(tool, 'it showed a code', () =>
    /Open (\S+) and enter (\S+)\n/.exec(tool.stdout),
  );
  const { id } = await admin.enrol('ada', { role: 'ACCOUNTS' });
  const ada = await signedInTab(browser, site, 'ada');
  await ada.page.goto(address);
  await ada.page.getByRole('textbox').fill(code);
  await ada.press('Continue');
  await ada.press('Allow');
  const [, greeting, answer] = (await tool.ended).stdout.split('\n');
  expect([greeting, JSON.parse(answer).user]).toEqual(['Signed in as ada', String(id)]);
});

test.each(['nginx', 'caddy'])("the block for %s lets only the API's tokens pass", async (proxy) => {
  const { visitor, seen } = await startGated(admin, tab, proxy, {
    name: proxy,
    audience: `urn:${proxy}`,
  });
  const { secret } = await admin.create('/applications', {
    name: `for-${proxy}`,
    apis: [proxy],
    serviceUser: robot.id,
  });
  const body = new URLSearchParams({
    grant_type: 'client_credentials',
    client_id: `for-${proxy}`,
    client_secret: secret,
    resource: `urn:${proxy}`,
  });
  const { access_token: token } = await (
    await fetch(`${site}/oidc/token`, { method: 'POST', body })
  ).json();
  expect([await visitor.status('/'), await visitor.bearing(token).status('/')]).toEqual([401, 200]);
  expect(seen.at(-1)['remote-user']).toBe('robot');
});
