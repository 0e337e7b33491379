import { randomInt } from 'node:crypto';
import { createWriteStream, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hash } from '@node-rs/argon2';
import { freePort, succeed, until } from '../test/support/processes.js';
import { basic, PASSWORD, PERMISSION, person, RETURNING, roles, spread } from './dataset.js';
import { get, loadOf, send } from './load.js';
import { readSql, runSql } from './sql.js';
import { insertTokens } from './tokens.js';
import { folder, serve } from './workspace.js';

export const ADMIN = { ...basic('admin'), accept: 'application/hal+json' };
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
const SPREAD = 20_000;

export const commandIn = (checkout) => resolve(checkout, 'dist/apps/cli/src/main.js');

export async function startRolebook(databaseUrl, settings = {}, checkout = '.') {
  const port = await freePort();
  const env = {
    PORT: String(port),
    DATABASE_URL: databaseUrl,
    ADMIN_PASSWORD: PASSWORD,
    TRUST_PROXY: '127.0.0.1',
    ...settings,
  };
  const { url, pid, stop } = await serve(
    port,
    process.execPath,
    [commandIn(checkout), 'serve'],
    env,
  );
  await until('the admin', () => get(`${url}/me`, ADMIN).catch(() => false));
  const megabytes = (field) =>
    toMegabytes(
      new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1],
    );
  return { url, env, megabytes, stop };
}

/** A server with this many users, which came in through the command's import. */
export async function filledRolebook(databaseUrl, users, checkout = '.') {
  const { url, env, megabytes, stop } = await startRolebook(databaseUrl, {}, checkout);
  for (const role of roles()) await send('POST', `${url}/roles`, ADMIN, role);
  const file = join(folder, 'users.csv');
  await pipeline(csvOf(users), createWriteStream(file));
  const importedAt = new Date().toISOString();
  const started = performance.now();
  const output = await succeed(
    process.execPath,
    [`--import=${REPORT_MEMORY}`, commandIn(checkout), 'import', file],
    { cwd: folder, env },
  );
  const importing = {
    seconds: (performance.now() - started) / 1000,
    megabytes: toMegabytes(output.trim().split('\n').at(-1)),
  };
  return {
    url,
    databaseUrl,
    users,
    importing,
    importedAt,
    stop,
    idleMegabytes: megabytes('VmRSS'),
    peakMegabytes: () => megabytes('VmHWM'),
  };
}

/** The same with tokens, and the loads that most tables use. */
export async function seededRolebook(databaseUrl, users, checkout = '.') {
  const server = await filledRolebook(databaseUrl, users, checkout);
  const tokens = await insertTokens(
    databaseUrl,
    spread(SPREAD, users).map((n) => n + 2),
  );
  // Seen as their tokens were used, or the first request of each caller would be a write. Version 0.1 does not record it.
  const [admin] = await readSql(databaseUrl, 'SELECT * FROM users WHERE id = 1');
  if ('last_seen_at' in admin)
    await runSql(
      databaseUrl,
      'UPDATE users SET last_seen_at = (SELECT MAX(last_used_at) FROM access_tokens WHERE user_id = users.id)',
    );
  return { ...server, tokens, loads: await loadsOn(server.url, users, tokens) };
}

function toMegabytes(kibibytes) {
  return (Number(kibibytes) * 1024) / 1e6;
}

async function* csvOf(users) {
  const returning = new Set(spread(RETURNING, users));
  const shared = await hash(PASSWORD);
  yield 'username,email,firstName,lastName,roles,passwordHash\n';
  for (let n = 0; n < users; n++) {
    const { username, email, firstName, lastName, roles: held } = person(n);
    yield `${username},${email},${firstName},${lastName},"${held}","${returning.has(n) ? await hash(PASSWORD) : shared}"\n`;
  }
}

async function loadsOn(url, users, tokens) {
  const check = `/auth/check?permission=${PERMISSION}`;
  const returning = spread(RETURNING, users).map((n) => person(n).username);
  for (const username of returning) await get(url + check, basic(username));
  const some = spread(SPREAD, users);
  const asAdmin = async (paths, found) => {
    const answer = await get(url + paths[0], ADMIN);
    if (answer._embedded?.users.length !== found)
      throw new Error(`${paths[0]} did not find ${found} users.`);
    return loadOf(
      url,
      paths.map((path) => [path, ADMIN]),
    );
  };
  const loads = {
    check: loadOf(
      url,
      returning.map((username) => [check, basic(username)]),
    ),
    'one user': await asAdmin(some.map((n) => `/users/${n + 2}`)),
    'exact lookup': await asAdmin(
      some.map((n) => `/users?email=${person(n).email}`),
      1,
    ),
    'search, one match': await asAdmin(
      some.map((n) => `/users?q=${person(n).username}`),
      1,
    ),
    'search, a surname': await asAdmin(
      some.map((n) => `/users?q=${person(n).lastName}&size=1`),
      1,
    ),
    'search, 3 letters': await asAdmin(
      some.map((n) => `/users?q=${person(n).lastName.slice(0, 3)}`),
      20,
    ),
    members: await asAdmin(
      roles().map((_, n) => `/roles/${n + 4}/users`),
      20,
    ),
    'effective members': await asAdmin(
      roles().map((_, n) => `/roles/${n + 4}/users?effective=true`),
      20,
    ),
  };
  for (const field of ['id', 'username', 'email', 'lastName', 'createdAt']) {
    loads[`page by ${field}`] = await asAdmin(await cursorsOf(url, field, users), 20);
  }
  const wrong = Array.from({ length: SPREAD }, (_, n) => [
    check,
    {
      ...basic(returning[n % RETURNING], `wrong ${n}`),
      'x-forwarded-for': `2001:db8:${n.toString(16)}::1`,
    },
  ]);
  const byToken = (secrets) =>
    loadOf(
      url,
      secrets.map((secret) => [check, { authorization: `Bearer ${secret}` }]),
    );
  const checks = {
    'by Basic': loads.check,
    'by token': byToken(spread(RETURNING, SPREAD).map((n) => tokens[n])),
    crowd: byToken(tokens),
  };
  return { reads: loads, checks, flood: loadOf(url, wrong, [401, 503]) };
}

/** Cursors from all over both directions of an order. Numbered pages are the way to get there. */
async function cursorsOf(url, field, users) {
  const paths = [];
  for (const direction of ['asc', 'desc']) {
    for (const n of spread(8, users)) {
      const { _links } = await get(
        `${url}/users?sort=${field},${direction}&page=${Math.floor(n / 20)}`,
        ADMIN,
      );
      paths.push(_links.next.href.slice(url.length).replace(/&page=\d+/, ''));
    }
  }
  return paths;
}

/** Work that reads every user, over and over, until the measurement ends. */
export async function during(url, path, measure) {
  const stop = new AbortController();
  const repeat = async () => {
    while (!stop.signal.aborted) {
      const response = await fetch(url + path, { headers: ADMIN, signal: stop.signal });
      if (!response.ok) throw new Error(`${path} gave ${response.status}.`);
      await response.body.pipeTo(new WritableStream());
    }
  };
  const repeating = repeat().catch((error) => (stop.signal.aborted ? undefined : error));
  const result = await measure();
  stop.abort();
  const failure = await repeating;
  if (failure) throw failure;
  return result;
}

/** Twenty edits a second, to users who are not among the callers, until the measurement ends. */
export async function duringWrites(url, users, measure) {
  const callers = new Set(spread(RETURNING, users));
  const writes = [];
  const timer = setInterval(() => {
    const n = randomInt(users - 1);
    const headers = { ...ADMIN, 'content-type': 'application/json' };
    const body = JSON.stringify({ mobile: String(randomInt(1e9)) });
    const path = `/users/${(callers.has(n) ? n + 1 : n) + 2}`;
    writes.push(
      fetch(url + path, { method: 'PATCH', headers, body }).then((answer) =>
        answer.text().then(() => answer.status),
      ),
    );
  }, 50);
  const result = await measure().finally(() => clearInterval(timer));
  const failed = (await Promise.all(writes)).find((status) => status !== 200);
  if (failed) throw new Error(`A write gave ${failed}.`);
  return result;
}
