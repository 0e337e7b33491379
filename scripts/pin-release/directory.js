// What a backup holds.
import { setTimeout as delay } from 'node:timers/promises';
import { TOTP } from 'otpauth';
import { createPasskey } from '../../test/support/authenticator.js';
import { basic, PASSWORD, PUBLIC_URL } from './client.js';

const END = '2999-01-01T00:00:00Z';
export const REDIRECT_URI = 'https://app.example/callback';

/** Fills an empty directory, and gives the secrets that it showed once. */
export async function fill(admin) {
  await addPeople(admin);
  const token = await admin.post('/users/2/tokens', {
    name: 'script',
    readOnly: true,
    expiresAt: END,
  });
  const application = await admin.post('/applications', {
    name: 'wiki',
    title: 'The wiki',
    url: 'https://app.example',
    roles: ['经理'],
    redirectUris: [REDIRECT_URI],
  });
  // Asking for the signing keys makes the first.
  await admin.get('/oidc/jwks');
  const factors = await addFactors(admin);
  await addRequests(admin);
  const past = await addHistory(admin);
  return { token: token.secret, clientSecret: application.secret, factors, past };
}

async function addPeople({ post }) {
  await post('/roles', { name: '经理', description: 'Two\nlines', permissions: ['wiki:read'] });
  await post('/roles', { name: 'LEAD', permissions: ['wiki:edit'], includes: ['经理'] });
  await post('/roles', { name: 'İK@Straße' });
  for (const user of [
    {
      username: 'Zoë 😀',
      lastName: "O'Neil \\ 王",
      roles: ['USER', { name: 'LEAD', expiresAt: END }],
      attributes: { department: 'Größen' },
    },
    { email: 'Max@Maßanfertigung.example', firstName: 'İnci', lastName: 'Işık' },
    { username: 'guarded', role: 'İK@Straße', roles: ['İK@Straße', '经理'] },
    { username: '100234', mobile: '+44 20 7946 0000', enabled: false },
    { username: 'Gone@Weiß.example', role: 'LEAD' },
  ]) {
    await post('/users', { ...user, password: PASSWORD });
  }
  // The password is "harbour lights".
  const passwordHash = '$apr1$Cb6enfb0$TR5/nMEZXQTJ68TUzEC0W0';
  await post('/users/import', [{ username: 'Straße', email: 'invited@example.com', passwordHash }]);
}

async function addFactors(admin) {
  const login = { username: 'guarded', password: PASSWORD };
  const { post } = admin.with({ cookie: await admin.with({}).cookieFrom('/login', login) });
  const { id, secret } = await post('/users/4/factors', { type: 'totp', name: 'Phone' });
  const code = new TOTP({ secret }).generate();
  const { recoveryCodes } = await post(`/users/4/factors/${id}/confirm`, { code });
  const { passkey, credential } = createPasskey(
    PUBLIC_URL,
    await post('/users/4/passkeys/options'),
  );
  await post('/users/4/passkeys', { name: 'Laptop', credential });
  return { totpSecret: secret, recoveryCodes, passkey };
}

/** The first is denied, and the second waits. */
async function addRequests(admin) {
  await admin.post('/roles', { name: 'PROD', approvers: 'LEAD', maxHours: 8 });
  const asker = admin.with(basic('Max@Maßanfertigung.example'));
  await asker.post('/requests', { role: 'PROD', hours: 8, reason: 'To look around' });
  await admin.with(basic('Zoë 😀')).post('/requests/1/deny', { comment: 'Not for that' });
  await asker.post('/requests', { role: 'PROD', hours: 2, reason: 'The import is stuck' });
}

/** Changes a user, a role and a grant, and gives an instant before that. */
async function addHistory({ send }) {
  const past = new Date().toISOString();
  await delay(5);
  await send('DELETE', '/users/6');
  await send('PATCH', '/roles/5', { permissions: ['wiki:edit', 'wiki:delete'] });
  return past;
}

/** By path, what the server answers. */
export async function ask(admin, past) {
  const until = new Date().toISOString();
  const paths = [
    '/users',
    '/users?sort=lastName,desc',
    '/users?q=ZOË',
    '/users?q=maßanf',
    '/users?email=max@maßanfertigung.example',
    '/users?username=STRASSE',
    '/users/2/authorities',
    `/users/2/authorities?at=${past}`,
    '/users/2/tokens',
    '/users/4/factors',
    '/roles',
    '/roles?name=İk@straße',
    '/roles/4/users?effective=true',
    '/applications',
    '/oidc/jwks',
    '/requests',
    '/access?permission=wiki:read',
    `/access?permission=wiki:read&at=${past}`,
    `/audit?size=200&until=${until}`,
    '/audit?user=gone@weiß.example',
  ].map(encodeURI);
  const answers = {};
  for (const path of paths) answers[path] = await admin.get(path);
  return answers;
}
