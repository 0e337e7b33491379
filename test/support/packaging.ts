import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from './cleanup.js';
import { succeed } from './processes.js';
import { rolebook, startServer } from './server.js';

export const INSTALL_MS = 1_200_000;

export const versionIn = (folder) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version;

/** The working tree as a repository of its own, so that packing does not rebuild this one. */
export async function copyWorkingTree() {
  const source = tempFolder();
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
  return source;
}

/** Hands the binary that `npm ci` compiled on Node 20 to the install script, to spare compiling. */
async function compiledSqliteOffer() {
  const cwd = 'node_modules/better-sqlite3';
  const binary = 'build/Release/better_sqlite3.node';
  if (!existsSync(join(cwd, binary))) return {};
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const folder = tempFolder();
  const archive = join(folder, `better-sqlite3-v${versionIn(cwd)}-${target}.tar.gz`);
  await succeed('tar', ['-czf', archive, binary], { cwd });
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}

export async function expectWorkingInstall(...installArguments) {
  const env = { ...process.env, ...(await compiledSqliteOffer()) };
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'package.json'), '{}');
  const args = ['install', '--prefer-offline', ...installArguments];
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
}
