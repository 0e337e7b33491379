// Starts a throwaway instance with the roles and applications of demo.yaml, adds made-up people
// through the API, and runs an application that signs in through it and calls an API.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startServer } from '../dist/apps/server/src/index.js';
import { loadSettings } from '../dist/libs/settings/src/index.js';
import { startApi } from './demo-api.js';
import { startApplication } from './demo-application.js';

const FIRST_NAMES = 'Amara Björn Chloé Dev Elif Farid Greta Hiro Inès Jonas Kavya'.split(' ');
const LAST_NAMES = 'Okafor Lindqvist Moreau Rao Yılmaz Haddad Novak Tanaka Duarte'.split(' ');
const TEAMS = 'MANAGER HELPDESK ENGINEER ACCOUNTS ENGINEER STAFF CONTRACTOR'.split(' ');
const PEOPLE = 45;

const folder = mkdtempSync(join(tmpdir(), 'rolebook-demo-'));
const password = randomBytes(6).toString('hex');
const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
const environment = {
  PORT: process.env.PORT,
  DATABASE_URL: `sqlite:${join(folder, 'demo.db')}`,
  ADMIN_PASSWORD: password,
  CONFIG_FILE: fileURLToPath(new URL('demo.yaml', import.meta.url)),
  LOG_LEVEL: 'warn',
};

let server, api, application;
try {
  // The folder has no .env, so the checkout's own settings do not reach the demo.
  server = await startServer(loadSettings(environment, join(folder, '.env')));
  const [manager, helpdesk] = await fill();
  // Applications and passkeys know the site by this name, and a session holds for one name only.
  const site = server.url.replace('127.0.0.1', 'localhost');
  api = await startApi(site);
  // The ports differ from run to run, so the file cannot have these addresses.
  await updateApplication('notes-api', { audience: api.url });
  application = await startApplication(
    site,
    async (addresses) => {
      const secret = randomBytes(32).toString('hex');
      await updateApplication('notes', { ...addresses, clientSecret: secret });
      return { name: 'notes', secret };
    },
    api.url,
  );
  console.log(`The demo is at ${site}
An application that signs in through it and calls an API is at ${application.url}

  Username: admin
  Password: ${password}

The same password signs in ${helpdesk.username} (helpdesk) and ${manager.username} (approves requests).
Everyone in it is made up. Ctrl-C stops it and deletes its data.`);
  await stopped;
} finally {
  application?.stop();
  api?.stop();
  await server?.stop();
  rmSync(folder, { recursive: true });
}

async function fill() {
  const users = [];
  for (let n = 0; n < PEOPLE; n++) users.push(await send('POST', '/users', person(n)));
  await send('POST', `/users/${users[0].id}/tokens`, { name: 'Invoice export', readOnly: true });
  await send('PATCH', `/users/${users[6].id}`, { enabled: false });
  await send('PATCH', `/users/${users[3].id}`, { mobile: '+1 555 0142' });
  for (const [n, role, days] of [
    [2, 'ON-CALL', 3],
    [4, 'ON-CALL', 10],
    [3, 'AUDITOR', 6],
  ]) {
    const expiresAt = new Date(Date.now() + days * 86_400_000).toISOString();
    await send('POST', `/users/${users[n].id}/roles`, { role, expiresAt });
  }
  await send(
    'POST',
    '/requests',
    { role: 'ON-CALL', hours: 4, reason: 'Covering tonight, while the release goes out' },
    users[1].username,
  );
  return users;
}

function person(n) {
  const firstName = FIRST_NAMES[n % FIRST_NAMES.length];
  const lastName = LAST_NAMES[n % LAST_NAMES.length];
  const username = `${firstName}.${lastName}`
    .toLowerCase()
    .replace('ı', 'i')
    .normalize('NFD')
    .replace(/\p{M}/gu, '');
  const role = TEAMS[n % TEAMS.length];
  return {
    username,
    email: `${username}@example.com`,
    firstName,
    lastName,
    role,
    password: n < 2 ? password : null,
  };
}

async function updateApplication(name, changes) {
  const { id } = (await send('GET', '/applications')).find((item) => item.name === name);
  await send('PATCH', `/applications/${id}`, changes);
}

async function send(method, path, body, username = 'admin') {
  const response = await fetch(server.url + path, {
    method,
    headers: {
      authorization: `Basic ${btoa(`${username}:${password}`)}`,
      'content-type': 'application/json',
    },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
  return response.json();
}
