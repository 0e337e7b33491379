import { HOUR, inMs, walk } from '../support/client.js';
import { addTotp } from '../support/factors.js';
import { startServer } from '../support/server.js';

let admin, ann, bob, cem, request;
beforeAll(async () => {
  ({ admin } = await startServer());
  await admin.create('/roles', { name: 'READER' });
  await admin.create('/roles', { name: 'GUIDE' });
  await admin.create('/roles', { name: 'WRITER', includes: ['READER'], approvers: 'ADMIN' });
  await admin.create('/applications', { name: 'wiki', roles: ['READER', 'GUIDE'] });
  ann = await admin.enrol('ann');
  bob = await admin.enrol('bob', { roles: ['GUIDE', { name: 'READER', expiresAt: inMs(HOUR) }] });
  cem = await admin.enrol('cem');
  await admin.create('/users', { username: 'off', roles: ['READER'], enabled: false });
  const { id } = await ann.client.create('/requests', { role: 'WRITER', hours: 2, reason: 'Typo' });
  request = (await admin.post(`/requests/${id}/approve`)).body;
});

const entrants = async (query) =>
  (await walk(admin, `/access?size=1&application=${query}`)).map(({ user }) => user.username);

test('it lists those whom the check lets in, with the role and the request', async () => {
  const { id, expiresAt } = request;
  const { links } = await admin.read('/applications/1');
  expect(await admin.read(links.find(({ rel }) => rel === 'access').href)).toMatchObject([
    { user: { username: 'ann' }, via: ['WRITER', 'READER'], expiresAt, requestId: id },
    { user: { username: 'bob' }, via: ['GUIDE'], expiresAt: null, requestId: null },
  ]);
  const checks = [ann, bob, cem].map(({ client }) => client.status('/auth/check?app=wiki'));
  expect(await Promise.all(checks)).toEqual([200, 200, 403]);
  const csv = await admin.get('/access.csv?application=wiki');
  expect(csv.text).toContain(`${ann.id},ann,"WRITER,READER",${expiresAt},${id}\r\n`);
  const page = await admin.accepting('text/html').get('/access?application=wiki');
  expect(page.text).toContain(`href="/requests/${id}"`);
  expect(page.text).toContain('/access.csv?application=wiki');
});

test('an application with no roles is open to all, and a second factor narrows either kind', async () => {
  await addTotp(bob.client, bob.path);
  await admin.create('/applications', { name: 'open' });
  await admin.create('/applications', { name: 'safe', requiresSecondFactor: true });
  await admin.create('/applications', {
    name: 'vault',
    requiresSecondFactor: true,
    roles: ['READER'],
  });
  expect({
    open: await entrants('open'),
    one: await entrants(`open&user=${cem.id}`),
    safe: await entrants('safe'),
    vault: await entrants('vault'),
    numbered: await entrants('vault&page=0'),
    unknown: await entrants('nothing'),
  }).toEqual({
    open: ['admin', 'ann', 'bob', 'cem'],
    one: ['cem'],
    safe: ['bob'],
    vault: ['bob'],
    numbered: ['bob'],
    unknown: [],
  });
});

test('it refuses the past, a second subject, and a caller without users:read', async () => {
  const past = await admin.get(`/access?application=wiki&at=${inMs(0)}`);
  const both = await admin.get('/access?application=wiki&role=READER');
  expect([past.status, past.body.detail]).toEqual([400, expect.stringContaining('audit trail')]);
  expect([both.status, await cem.client.status('/access?application=wiki')]).toEqual([400, 403]);
});

test('a grant whose end an admin has changed no longer comes from the request', async () => {
  const at = inMs(0);
  await admin.patch(ann.path, { roles: ['USER', { name: 'WRITER', expiresAt: inMs(9 * HOUR) }] });
  const [now] = await admin.read('/access?role=WRITER');
  const [before] = await admin.read(`/access?role=WRITER&at=${at}`);
  expect([now.requestId, before.requestId]).toEqual([null, request.id]);
});
