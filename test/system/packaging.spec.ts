import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { Client } from '../support/client.js';
import { launch, succeed, whileRunning } from '../support/processes.js';
import { startServer } from '../support/server.js';

const env = process.env;
const source = tempFolder();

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

async function packed() {
  const folder = tempFolder();
  cpSync(source, folder, { recursive: true });
  await succeed('ln', ['-s', resolve('node_modules'), join(folder, 'node_modules')]);
  await succeed('npm', ['pack'], { cwd: folder, env });
  return join(folder, `rolebook-${JSON.parse(readFileSync('package.json', 'utf8')).version}.tgz`);
}

test.each([
  ['the package from npm pack', packed],
  ['an install from a git URL', () => `git+file://${source}`],
])(
  '%s serves the API and the pages',
  async (_name, specifier) => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, 'package.json'), '{}');
    await succeed('npm', ['install', '--prefer-offline', await specifier()], { cwd, env });
    const { admin } = await startServer({}, { program: [join(cwd, 'node_modules/.bin/rolebook')] });
    await admin.post('/users/import', readFileSync('test/fixtures/team.htpasswd'));
    expect(await admin.as('backup', 'backup-secret').status('/me')).toBe(200);
    const { text } = await admin.accepting('text/html').get('/users');
    const assets = text.match(/\/assets\/[^"]+/g);
    expect([text.includes('Grafana'), assets.length > 3]).toEqual([true, true]);
    for (const asset of assets) expect(await admin.status(asset)).toBe(200);
  },
  1_200_000,
);

test('the demo prints how to sign in to a filled directory', async () => {
  const run = launch(process.execPath, ['scripts/demo.js'], { env: { PORT: '0' } });
  atEnd(() => run.stop());
  const [, url, password] = await whileRunning(run, 'the demo', () =>
    /(http:\S+).*Password: (\S+)/s.exec(run.stdout),
  );
  expect(await new Client(url).as('admin', password).read('/users?size=200')).toHaveLength(46);
});

test('the compose file fixes no password, and the image is not root and checks its health', () => {
  const { services } = parse(readFileSync('docker-compose.yml', 'utf8'));
  expect(services.mariadb.environment.MARIADB_PASSWORD).toMatch(/^\$\{MARIADB_PASSWORD:\?/);
  expect(services.rolebook.environment.DATABASE_URL).toContain(':${MARIADB_PASSWORD}@mariadb');
  expect(readFileSync('Dockerfile', 'utf8')).toMatch(/^USER node$.*^HEALTHCHECK /ms);
});
