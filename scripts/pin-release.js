// Records what a release stores, and what it answers, for test/e2e-long/releases.spec.ts.
// Usage: node scripts/pin-release.js <built checkout of the release> <folder to write>
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import mysql from 'mysql2/promise';
import { startMariadb } from '../test/support/mariadb.js';
import { freePort, launch, succeed, whileRunning } from '../test/support/processes.js';

const [checkout, folder] = process.argv.slice(2).map((path) => resolve(path));
const command = join(checkout, 'dist/apps/cli/src/main.js');
const cwd = mkdtempSync(join(tmpdir(), 'rolebook-pin-'));
const PASSWORD = 'correct horse';
const PUBLIC_URL = 'https://id.example';
const END = '2999-01-01T00:00:00Z';

async function withServer(DATABASE_URL, work) {
  const PORT = await freePort();
  const env = { DATABASE_URL, PORT, PUBLIC_URL, ADMIN_PASSWORD: PASSWORD };
  const run = launch(process.execPath, [command, 'serve'], { cwd, env });
  try {
    await whileRunning(run, 'the server', () => run.stdout.includes('listening'));
    return await work(`http://127.0.0.1:${PORT}`);
  } finally {
    await run.stop();
  }
}

async function send(base, method, path, body) {
  const headers = {
    authorization: `Basic ${btoa(`admin:${PASSWORD}`)}`,
    accept: 'application/hal+json',
    ...(body && { 'content-type': 'application/json' }),
  };
  const response = await fetch(base + path, { method, headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
  return response.status === 204 ? undefined : response.json();
}

async function fill(base) {
  const post = (path, body) => send(base, 'POST', path, body);
  await post('/roles', { name: '经理', description: 'Two\nlines', permissions: ['wiki:read'] });
  await post('/roles', { name: 'LEAD', permissions: ['wiki:edit'], includes: ['经理'] });
  await post('/roles', { name: 'İK\u200b@Straße' });
  for (const user of [
    {
      username: 'Zoë 😀',
      lastName: "O'Neil \\ 王",
      roles: ['USER', { name: 'LEAD', expiresAt: END }],
    },
    { email: 'Max@Maßanfertigung.example', firstName: 'İnci', lastName: 'Işık' },
    { username: 'admin\u200b', email: 'a\u202eb@example.com', role: 'İK\u200b@Straße' },
    { username: '100234', mobile: '+44 20 7946 0000', enabled: false },
    { username: 'Gone@Weiß.example' },
  ]) {
    await post('/users', { ...user, password: PASSWORD });
  }
  await send(base, 'DELETE', '/users/6');
  // The password is "harbour lights".
  const passwordHash = '$apr1$Cb6enfb0$TR5/nMEZXQTJ68TUzEC0W0';
  await post('/users/import', [{ username: 'Straße', passwordHash }]);
  const token = await post('/users/2/tokens', { name: 'script', readOnly: true, expiresAt: END });
  return token.secret;
}

async function ask(base) {
  const until = new Date().toISOString();
  const paths = [
    '/users',
    '/users?sort=lastName,desc',
    '/users?q=ZOË',
    '/users?q=maßanf',
    '/users?email=max@maßanfertigung.example',
    '/users?username=STRASSE',
    '/users/2/authorities',
    '/users/2/tokens',
    '/roles',
    '/roles?name=İk\u200b@straße',
    '/roles/4/users?effective=true',
    `/audit?size=200&until=${until}`,
    '/audit?user=gone@weiß.example',
  ].map(encodeURI);
  const answers = {};
  for (const path of paths) answers[path] = await send(base, 'GET', path);
  return answers;
}

async function signIn(base) {
  const body = new URLSearchParams({ username: 'Zoë 😀', password: PASSWORD });
  const { headers } = await fetch(`${base}/login`, { method: 'POST', body, redirect: 'manual' });
  return headers.get('set-cookie').split(';')[0];
}

const mariadb = await startMariadb();
try {
  mkdirSync(folder, { recursive: true });
  const backup = join(folder, 'directory.backup');
  const run = (DATABASE_URL, ...args) =>
    succeed(process.execPath, [command, ...args], { cwd, env: { DATABASE_URL } });

  const sqlite = 'sqlite:rolebook.db';
  const token = await withServer(sqlite, fill);
  const answers = await withServer(sqlite, ask);
  await run(sqlite, 'backup', backup);

  const connection = await mysql.createConnection(mariadb.url);
  await connection.query('CREATE DATABASE rolebook').finally(() => connection.end());
  await run(`${mariadb.url}/rolebook`, 'restore', backup);

  const cookies = {
    sqlite: await withServer(sqlite, signIn),
    mysql: await withServer(`${mariadb.url}/rolebook`, signIn),
  };
  const server = ['--no-defaults', '-h127.0.0.1', `-P${new URL(mariadb.url).port}`, '-uroot'];
  const dump = await succeed('mariadb-dump', [...server, '--skip-comments', 'rolebook']);
  writeFileSync(join(folder, 'mariadb.sql'), dump);
  writeFileSync(join(folder, 'sqlite.db.gz'), gzipSync(readFileSync(join(cwd, 'rolebook.db'))));
  writeFileSync(join(folder, 'answers.json'), `${JSON.stringify({ token, cookies, answers })}\n`);
} finally {
  await mariadb.remove();
  rmSync(cwd, { recursive: true });
}
