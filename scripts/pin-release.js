// Records what a release stores, and what it answers, for test/e2e-long/releases.spec.ts.
// Usage: node scripts/pin-release.js <built checkout of the release> <folder to write>
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import mysql from 'mysql2/promise';
import { SMTPServer } from 'smtp-server';
import { startMariadb } from '../test/support/mariadb.js';
import { freePort, launch, succeed, whileRunning } from '../test/support/processes.js';
import { clientOf, PASSWORD, PUBLIC_URL } from './pin-release/client.js';
import { ask, fill } from './pin-release/directory.js';
import { addShortLived } from './pin-release/short-lived.js';

const [checkout, folder] = process.argv.slice(2).map((path) => resolve(path));
const command = join(checkout, 'dist/apps/cli/src/main.js');
const cwd = mkdtempSync(join(tmpdir(), 'rolebook-pin-'));
const ENCRYPTION_KEY = 'the key of a fixture, which guards nothing';

const busyMailServer = new SMTPServer({
  disabledCommands: ['STARTTLS'],
  disableReverseLookup: true,
  onConnect: (_session, done) =>
    done(Object.assign(new Error('Try again later'), { responseCode: 421 })),
});
await once(busyMailServer.listen(0, '127.0.0.1'), 'listening');
const mail = {
  SMTP_URL: `smtp://127.0.0.1:${busyMailServer.server.address().port}`,
  MAIL_FROM: 'rolebook@example.com',
};

async function withServer(settings, work) {
  const PORT = await freePort();
  const env = { PORT, PUBLIC_URL, ENCRYPTION_KEY, ADMIN_PASSWORD: PASSWORD, ...settings };
  const run = launch(process.execPath, [command, 'serve'], { cwd, env });
  try {
    await whileRunning(run, 'the server', () => run.stdout.includes('listening'));
    return await work(clientOf(`http://127.0.0.1:${PORT}`));
  } finally {
    await run.stop();
  }
}

const mariadb = await startMariadb();
try {
  mkdirSync(folder, { recursive: true });
  const backup = join(folder, 'directory.backup');
  const urls = { sqlite: 'sqlite:rolebook.db', mysql: `${mariadb.url}/rolebook` };
  const run = (DATABASE_URL, ...args) =>
    succeed(process.execPath, [command, ...args], { cwd, env: { DATABASE_URL, ENCRYPTION_KEY } });

  const { past, ...secrets } = await withServer({ DATABASE_URL: urls.sqlite }, fill);
  const answers = await withServer({ DATABASE_URL: urls.sqlite }, (admin) => ask(admin, past));
  await run(urls.sqlite, 'backup', backup);

  const connection = await mysql.createConnection(mariadb.url);
  await connection.query('CREATE DATABASE rolebook').finally(() => connection.end());
  await run(urls.mysql, 'restore', backup);

  const [cookies, tokens] = [{}, {}];
  for (const [dialect, DATABASE_URL] of Object.entries(urls)) {
    const left = await withServer({ DATABASE_URL, ...mail }, (admin) =>
      addShortLived(admin, secrets.clientSecret),
    );
    cookies[dialect] = left.cookie;
    tokens[dialect] = left.tokens;
  }
  const server = ['--no-defaults', '-h127.0.0.1', `-P${new URL(mariadb.url).port}`, '-uroot'];
  const dump = await succeed('mariadb-dump', [...server, '--skip-comments', 'rolebook']);
  const record = {
    recordedAt: new Date(),
    settings: { ENCRYPTION_KEY },
    ...secrets,
    cookies,
    oidcTokens: tokens,
    answers,
  };
  writeFileSync(join(folder, 'mariadb.sql'), dump);
  writeFileSync(join(folder, 'sqlite.db.gz'), gzipSync(readFileSync(join(cwd, 'rolebook.db'))));
  writeFileSync(join(folder, 'answers.json'), `${JSON.stringify(record)}\n`);
} finally {
  busyMailServer.close();
  await mariadb.remove();
  rmSync(cwd, { recursive: true });
}
