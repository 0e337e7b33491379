import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { openTab, startBrowser } from '../support/browser.js';
import { PASSWORD } from '../support/client.js';
import { ScratchServer } from '../support/scratch-server.js';

type Tab = Awaited<ReturnType<typeof openTab>>;

const SECTIONS = readFileSync('docs/tutorial.md', 'utf8').split(/^## /m);

let server: ScratchServer;
let browser: Awaited<ReturnType<typeof startBrowser>>;
beforeAll(async () => {
  server = await ScratchServer.create();
  browser = await startBrowser(['--no-proxy-server']);
});

const urlOf = (host: string): string => `https://${host}.${server.domain}`;
const newWindow = (): Promise<Tab> => openTab(browser, urlOf('id'), { ignoreHTTPSErrors: true });

function blocksOf(step: number): string[] {
  const section = SECTIONS.find((text) => text.startsWith(`${step}. `));
  if (!section) throw new Error(`The tutorial has no step ${step}.`);
  return [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
}

async function run(blocks: string[]): Promise<string> {
  let output = '';
  for (const block of blocks) output += await server.run(block);
  return output;
}

async function visit(tab: Tab, host: string): Promise<string> {
  await tab.page.goto(urlOf(host));
  return tab.text('body');
}

async function acceptInvitation(username: string, link: string): Promise<Tab> {
  const tab = await newWindow();
  await tab.page.goto(link);
  for (const field of await tab.page.locator('[type=password]').all()) await field.fill(PASSWORD);
  await tab.press('Set password');
  await tab.signIn(username);
  return tab;
}

test('the tutorial leads to five people, two protected applications and a backup', async () => {
  await run(blocksOf(2));
  expect(await run(blocksOf(3))).toBe('{"status":"up"}');

  const password = (await run(blocksOf(4))).trim();
  const admin = await newWindow();
  await admin.open('/');
  await admin.enter({ Username: 'admin', Password: password });
  await admin.press('Sign in');

  const invitations = (await run(blocksOf(5))).matchAll(/^(\w+) (https:\S+)$/gm);
  const links = Object.fromEntries([...invitations].map(([, name, link]) => [name, link]));
  expect(Object.keys(links)).toEqual(['ada', 'ben', 'chloe', 'dev', 'elif']);
  const ada = await acceptInvitation('ada', links.ada);
  const chloe = await acceptInvitation('chloe', links.chloe);

  const gate = blocksOf(6);
  await run(gate.slice(0, -1));
  await admin.follow('Applications');
  await admin.follow('Notes');
  const pasted = (await admin.page.locator('#caddy-block').textContent()) ?? '';
  appendFileSync(server.path('/etc/caddy/Caddyfile'), server.localize(pasted));
  await run(gate.slice(-1));
  expect(await visit(ada, 'notes')).toBe('Hello, ada');
  for (const outsider of [chloe, admin])
    expect(await visit(outsider, 'notes')).toContain('ENGINEER');

  await run(blocksOf(7));
  for (const staff of [ada, chloe]) expect(await visit(staff, 'intranet')).toBe('Staff only');
  const home = await visit(ada, 'id');
  for (const title of ['Notes', 'Intranet']) expect(home).toContain(title);

  expect(await run(blocksOf(8))).toBe('false\n');
  expect(await visit(ada, 'notes')).toContain('Sign in');
  expect(await visit(ada, 'intranet')).toBe('Staff only');
  await ada.page.context().clearCookies({ name: 'mod_auth_openidc_session' });
  expect(await visit(ada, 'intranet')).toContain('Sign in');

  expect(await run(blocksOf(9))).toContain('6 users');
  expect(readdirSync(server.path('/var/backups/rolebook'))).toEqual([
    expect.stringMatching(/^[A-Z][a-z]{2}\.backup$/),
  ]);
});
