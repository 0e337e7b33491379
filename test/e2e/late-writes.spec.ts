import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { inMs, PASSWORD } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, anonymous, url, victim;
let count = 0;
beforeAll(async () => {
  ({ admin, anonymous, url } = await startServer());
  victim = await admin.enrol('victim');
  await admin.create('/roles', { name: 'TEAM' });
});

/** Sends the head, lets the guards pass it, runs `meanwhile`, and only then sends the body. */
async function sendLate(client, [method, path, body], meanwhile) {
  await client.read('/me');
  const headers = { ...client.headers, 'content-type': 'application/json', expect: '100-continue' };
  const sent = request(url + path, { method, headers, agent: false });
  const answered = once(sent, 'response');
  await once(sent, 'continue');
  await client.read('/me');
  await meanwhile();
  const before = await admin.read('/audit?size=1');
  sent.end(JSON.stringify(body));
  const [response] = await answered;
  response.resume();
  expect(await admin.read('/audit?size=1')).toEqual(before);
  return response.statusCode;
}

const newAdmin = (fields) => admin.enrol(`admin${++count}`, { role: 'ADMIN', ...fields });
const IMPORT = ['POST', '/users/import', [{ username: 'heir', role: 'ADMIN' }]];

test.each([
  IMPORT,
  ['POST', '/users', { username: 'heir', role: 'ADMIN' }],
  ['PATCH', '/users/2', { role: 'ADMIN' }],
  ['POST', '/users/2/roles', { role: 'ADMIN' }],
  ['POST', '/users/2/password', { password: 'taken over' }],
  ['POST', '/users/2/tokens', { name: 'stolen' }],
  ['POST', '/roles', { name: 'MINE' }],
  ['PATCH', '/roles/4', { includes: ['ADMIN'] }],
])('%s %s is refused to an admin who was demoted while sending it', async (method, route, body) => {
  const { client, path } = await newAdmin();
  expect(
    await sendLate(client, [method, route, body], () => admin.patch(path, { role: 'USER' })),
  ).toBe(403);
  expect(await victim.client.status('/auth/check?role=ADMIN')).toBe(403);
});

test.each([
  ['deleted', (path) => admin.delete(path)],
  ['disabled', (path) => admin.patch(path, { enabled: false })],
  ['given a new password', (path) => admin.post(`${path}/password`, { password: 'another one' })],
])('an admin who is %s meanwhile writes nothing', async (_name, change) => {
  const { client, path } = await newAdmin();
  expect(await sendLate(client, IMPORT, () => change(path))).toBe(401);
});

test('nor does a token that is revoked, a session that ends or a grant that runs out', async () => {
  const { path, username } = await newAdmin();
  const { id, secret } = await admin.create(`${path}/tokens`, { name: 'script' });
  expect(
    await sendLate(anonymous.bearing(secret), IMPORT, () => admin.delete(`${path}/tokens/${id}`)),
  ).toBe(401);

  const { headers } = await anonymous.post('/login', { username, password: PASSWORD });
  const session = anonymous.with({ cookie: headers['set-cookie'][0].split(';')[0] });
  expect(await sendLate(session, IMPORT, () => session.post('/logout'))).toBe(401);

  const shorten = async () => {
    await admin.post(`${path}/roles`, { role: 'ADMIN', expiresAt: inMs(1000) });
    await delay(1000);
  };
  expect(await sendLate(anonymous.as(username), IMPORT, shorten)).toBe(403);
});
