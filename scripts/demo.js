// Starts a throwaway instance and fills it, through the API, with a made-up organisation
// and an application that signs in through it and calls an API.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '../dist/apps/server/src/index.js';
import { loadSettings } from '../dist/libs/settings/src/index.js';
import { startApi } from './demo-api.js';
import { startApplication } from './demo-application.js';

const ROLES = [
  ['STAFF', 'Everyone on the payroll', ['wiki:read'], ['USER']],
  ['ENGINEER', 'Builds the product', ['code:write', 'ci:run'], ['STAFF']],
  ['ON-CALL', 'Carries the pager this week', ['production:deploy'], ['ENGINEER']],
  ['ACCOUNTS', 'Keeps the books', ['invoices:read'], ['STAFF']],
  ['MANAGER', 'Leads a team', ['invoices:approve'], ['ACCOUNTS']],
  ['HELPDESK', 'Looks after staff accounts', ['users:read', 'users:write'], ['STAFF']],
  ['AUDITOR', 'Reviews access from outside', ['audit:read', 'users:read', 'roles:read'], []],
  ['CONTRACTOR', 'Here for one project', ['wiki:read'], []],
];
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
  const roles = ['STAFF', 'ADMIN'];
  await send('POST', '/applications', {
    name: 'notes-api',
    title: 'Notes API',
    audience: api.url,
    roles,
  });
  application = await startApplication(
    site,
    (addresses) =>
      send('POST', '/applications', {
        name: 'notes',
        title: 'Team notes',
        roles,
        apis: ['notes-api'],
        ...addresses,
      }),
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
  for (const [name, description, permissions, includes] of ROLES) {
    await send('POST', '/roles', { name, description, permissions, includes });
  }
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
  await send('PATCH', '/roles/6', { approvers: 'MANAGER', maxHours: 12 });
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
