import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openTab, startBrowser } from '../support/browser.js';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { Client } from '../support/client.js';
import { launch, succeed, whileRunning } from '../support/processes.js';
import { rolebook, startServer } from '../support/server.js';

const env = { ...process.env };
const source = tempFolder();
const versionIn = (folder) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version;

beforeAll(offerCompiledSqlite);

/** The working tree as a repository of its own, so that packing does not rebuild this one. */
beforeAll(async () => {
  const files = await succeed('git', ['ls-files', '--cached', '--others', '--exclude-standard']);
  const deleted = await succeed('git', ['ls-files', '--deleted']);
  for (const file of files.trim().split('\n'))
    if (!deleted.includes(`${file}\n`)) cpSync(file, join(source, file));
  const git = (...args) =>
    succeed('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: source,
    });
  await git('init');
  await git('add', '.');
  await git('commit', '-m', 'The working tree');
});

/** The state that `npm ci` leaves, taken from this checkout to spare an install and a build. */
function installedCheckout() {
  const folder = tempFolder();
  cpSync(source, folder, { recursive: true });
  cpSync('dist', join(folder, 'dist'), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** Hands the binary that `npm ci` compiled on Node 20 to the install script, to spare compiling. */
async function offerCompiledSqlite() {
  const cwd = 'node_modules/better-sqlite3';
  const binary = 'build/Release/better_sqlite3.node';
  if (!existsSync(join(cwd, binary))) return;
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const folder = tempFolder();
  const archive = join(folder, `better-sqlite3-v${versionIn(cwd)}-${target}.tar.gz`);
  await succeed('tar', ['-czf', archive, binary], { cwd });
  env.npm_config_better_sqlite3_local_prebuilds = folder;
}

async function packed() {
  const cwd = installedCheckout();
  await succeed('npm', ['pack'], { cwd, env });
  return [join(cwd, `rolebook-${versionIn('.')}.tgz`)];
}

test('npm start serves with no setting but the port, and prints a password that works', async () => {
  const options = { cwd: installedCheckout(), env: { PORT: '0' }, detached: true };
  const run = launch('npm', ['start'], options);
  atEnd(() => {
    if (run.code === undefined) process.kill(-run.child.pid);
    return run.ended;
  });
  const printed = (pattern) => whileRunning(run, pattern, () => pattern.exec(run.stdout)?.[1]);
  const client = new Client(await printed(/listening on (\S+)\n/));
  expect(await client.as('admin', await printed(/Password: (\S+)\n/)).status('/me')).toBe(200);
});

test.each([
  ['the package from npm pack', packed],
  ['an install from a git URL', () => ['--allow-git=root', `git+file://${source}`]],
])(
  '%s serves the API and the pages, and explains a missing SQLite binary',
  async (_name, installArguments) => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, 'package.json'), '{}');
    const args = ['install', '--prefer-offline', ...(await installArguments())];
    await succeed('npm', args, { cwd, env });
    const program = [join(cwd, 'node_modules/.bin/rolebook')];
    const { admin } = await startServer({}, { program });
    await admin.post('/users/import', readFileSync('test/fixtures/team.htpasswd'));
    expect(await admin.as('backup', 'backup-secret').status('/me')).toBe(200);
    const { text } = await admin.accepting('text/html').get('/users');
    const assets = text.match(/\/assets\/[^"]+/g);
    expect([text.includes('Grafana'), assets.length > 3]).toEqual([true, true]);
    for (const asset of assets) expect(await admin.status(asset)).toBe(200);

    for (const binaries of ['better-sqlite3/build', 'better-sqlite3-v13/prebuilds'])
      rmSync(join(cwd, 'node_modules', binaries), { recursive: true, force: true });
    expect(await rolebook(['serve'], { PORT: '0' }, { program }).ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^rolebook: No SQLite binary .* C\+\+ compiler/m),
    });
  },
  1_200_000,
);

describe('the demo', () => {
  let url, application, password;
  beforeAll(async () => {
    const run = launch(process.execPath, ['scripts/demo.js'], { env: { PORT: '0' } });
    atEnd(() => run.stop());
    [, url, application, password] = await whileRunning(run, 'the demo', () =>
      /(http:\S+).*(http:\S+).*Password: (\S+)/s.exec(run.stdout),
    );
  });

  test('prints how to sign in to a filled directory', async () => {
    expect(await new Client(url).as('admin', password).read('/users?size=200')).toHaveLength(46);
  });

  test('has an application that signs in through it and calls an API', async () => {
    const tab = await openTab(await startBrowser(), url);
    await tab.page.goto(application);
    await tab.enter({ Username: 'amara.okafor', Password: password });
    await tab.press('Sign in');
    await tab.page.waitForURL(`${application}/`);
    expect(await tab.text('h1')).toBe('Hello, Amara Okafor');
    expect(JSON.parse(await tab.text('pre')).groups).toContain('MANAGER');
    await tab.follow('Call the API');
    expect(await tab.page.locator('li').allInnerTexts()).toEqual([
      'The office is closed on Friday.',
      'The wiki has a new page for newcomers.',
      'Three invoices are waiting for approval.',
    ]);
  });
});
