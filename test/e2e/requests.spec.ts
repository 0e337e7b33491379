import { basicAuth, Client } from 'ketting';
import {
  fieldsAtFault,
  FORMS,
  HOUR,
  names,
  PASSWORD,
  tally,
  times,
  walk,
} from '../support/client.js';
import { newClock } from '../support/clock.js';
import { afterPassword } from '../support/factors.js';
import { enterGate } from '../support/gate.js';
import { BASE, dnsOf, groupDn, startLdapServer, userDn } from '../support/ldap.js';
import { startMailServer } from '../support/mail.js';
import { registerClient } from '../support/oidc.js';
import { scimClient } from '../support/scim.js';

let server, admin, clock, mail, lead, prod;
let count = 0;
beforeAll(async () => {
  clock = newClock();
  mail = await startMailServer();
  server = await startLdapServer({
    ...clock.settings,
    ...mail.settings,
    SESSION_IDLE_MINUTES: '600',
  });
  ({ admin } = server);
  await admin.create('/roles', { name: 'LEADS' });
  await admin.create('/roles', { name: 'CHIEFS', includes: ['LEADS'] });
  prod = await admin.create('/roles', {
    name: 'PROD',
    approvers: 'LEADS',
    maxHours: 8,
    provisioned: true,
  });
  lead = await admin.enrol('lead', { roles: ['CHIEFS'] });
});

const someone = (fields = {}) => admin.enrol(`person${++count}`, { roles: ['GUEST'], ...fields });
const ask = async ({ client }, fields = {}) =>
  `/requests/${(await client.create('/requests', { role: 'PROD', hours: 2, reason: 'An incident', ...fields })).id}`;
const offered = async (client, path) =>
  Object.keys((await client.accepting(FORMS).read(path))._templates);
const take = async (client, path, step) => (await client.post(`${path}/${step}`)).status;
const endOf = async ({ path }) =>
  (await admin.read(path)).roles.find(({ name }) => name === 'PROD')?.expiresAt;

test('Ketting drives the whole flow from the root, by templates alone', async () => {
  const { username } = await someone();
  const requestsOf = async (name) => {
    const client = new Client(server.url);
    client.use(basicAuth(name, PASSWORD));
    return client.go().follow('requests');
  };
  const newest = async (name) => {
    const pending = await (await requestsOf(name)).follow('search', { state: 'pending' });
    await pending.refresh();
    return (await pending.followAll('requests'))[0];
  };
  const actionsOn = async (resource) =>
    (await resource.refresh()).actions().map(({ name }) => name);
  for (const [who, step, state] of [
    [username, 'withdraw', 'withdrawn'],
    ['lead', 'deny', 'denied'],
    ['lead', 'approve', 'approved'],
  ]) {
    const create = (await (await requestsOf(username)).refresh()).action('create');
    const [role, hours] = create.fields;
    await create.submit({
      role: Object.keys(role.options)[0],
      hours: hours.max,
      reason: 'A release',
    });
    const request = await newest(who);
    expect(await actionsOn(request)).toEqual(who === 'lead' ? ['approve', 'deny'] : ['withdraw']);
    await (await request.refresh()).action(step).submit({ comment: 'Noted' });
    expect([await actionsOn(request), (await request.get()).data]).toMatchObject([
      [],
      { state, hours: 8, comment: 'Noted', decidedBy: { username: who } },
    ]);
  }
  expect(await server.anonymous.as(username).status('/auth/check?role=PROD')).toBe(200);
});

test('an approval grants the role from that instant, is audited, and both sides get a mail', async () => {
  const second = await someone({ roles: ['LEADS'], email: 'second@example.com' });
  await someone({ roles: ['LEADS'], email: 'off@example.com', enabled: false });
  const ann = await someone({ roles: ['LEADS'], email: 'ann@example.com' });
  const path = await ask(ann, { reason: 'The database\nhttps://elsewhere.example' });
  expect(await mail.receive('second@example.com')).toMatchObject({
    subject: 'A request for PROD',
    text: expect.stringContaining('> https://elsewhere'),
    link: expect.stringContaining(path),
  });
  await clock.advance(HOUR, server);
  const { body } = await second.client.post(`${path}/approve`, { comment: 'Go' });
  expect(body).toEqual({
    id: expect.any(Number),
    user: { id: ann.id, username: ann.username },
    role: { id: prod.id, name: 'PROD', description: null, links: [] },
    hours: 2,
    reason: 'The database\nhttps://elsewhere.example',
    state: 'approved',
    createdAt: expect.any(String),
    decidedBy: { id: second.id, username: second.username },
    decidedAt: expect.any(String),
    comment: 'Go',
    expiresAt: new Date(Date.parse(body.decidedAt) + 2 * HOUR).toISOString(),
    links: [{ rel: 'self', href: server.url + path }],
  });
  expect(await endOf(ann)).toBe(body.expiresAt);
  expect(
    (await admin.read(`/audit?user=${ann.id}&role=PROD`)).map(({ action, actor }) => [
      action,
      actor.id,
    ]),
  ).toEqual([
    ['grant.created', second.id],
    ['request.approved', second.id],
    ['request.created', ann.id],
  ]);
  expect([(await mail.receive('ann@example.com')).subject, mail.to('off@example.com')]).toEqual([
    'Your request for PROD was approved',
    [],
  ]);
  for (const { path: user } of [second, ann]) await admin.delete(user);
  expect(await admin.status(path)).toBe(404);
});

test('anyone sees what can be asked for, and gets the cause of a refusal', async () => {
  const guest = await someone();
  expect(await guest.client.read('/requests/roles')).toMatchObject([{ name: 'PROD', maxHours: 8 }]);
  const post = (fields) =>
    guest.client.post('/requests', { role: 'PROD', hours: 1, reason: 'Why', ...fields });
  for (const fields of [
    { role: 'ADMIN' },
    { role: 'NONE' },
    { hours: 9 },
    { hours: 0 },
    { hours: 1.5 },
    { reason: ' ' },
    { user: 1 },
  ])
    expect(fieldsAtFault(await post(fields))).toEqual([422, ...Object.keys(fields)]);
  for (const role of ['ADMIN', { id: 9999, name: 'LEADS' }, { id: 1, name: 'PROD' }])
    expect((await post({ role })).body.detail).toBe((await post({ role: 'NONE' })).body.detail);
  expect(tally(await Promise.all(times(5, () => post())))).toEqual({ 201: 1, 409: 4 });
});

test('the form has hours to start with, and a waiting request names whom to remind', async () => {
  const person = await someone();
  const { _templates } = await person.client.accepting(FORMS).read('/requests');
  const hours = _templates.create.properties.find(({ name }) => name === 'hours');
  expect(Number(hours.value)).toBe(4);

  const { text } = await person.client.accepting('text/html').get(await ask(person));
  expect(text).toContain('<dt>Who can decide</dt><dd>lead</dd>');
});

test('no one decides on their own request, whatever they hold', async () => {
  const chief = await someone({ roles: ['ADMIN', 'LEADS'] });
  const path = await ask(chief);
  const { secret } = await chief.client.create(`${chief.path}/tokens`, { name: 'script' });
  for (const client of [chief.client, admin.bearing(secret)])
    expect([
      await offered(client, path),
      await take(client, path, 'approve'),
      await take(client, path, 'deny'),
    ]).toEqual([['withdraw'], 403, 403]);
  expect([
    await endOf(chief),
    await take(admin, path, 'withdraw'),
    await take(admin, path, 'approve'),
  ]).toEqual([undefined, 403, 200]);
});

test('people see their own and those that they may decide on, and lose both with the role', async () => {
  await admin.create('/roles', { name: 'AUDIT', permissions: ['audit:read'] });
  const [asker, stranger, auditor, former] = [
    await someone(),
    await someone(),
    await someone({ roles: ['AUDIT'] }),
    await someone({ roles: ['LEADS', 'GUEST'] }),
  ];
  const path = await ask(asker);
  const view = async ({ client }) => [
    (await walk(client, '/requests?state=pending')).some(({ id }) => path === `/requests/${id}`),
    await client.status(path),
  ];
  expect([
    await view(asker),
    await view(stranger),
    await view(auditor),
    await view(former),
  ]).toEqual([
    [true, 200],
    [false, 403],
    [true, 200],
    [true, 200],
  ]);
  expect([await offered(auditor.client, path), await offered(former.client, path)]).toEqual([
    [],
    ['approve', 'deny'],
  ]);
  await admin.delete(`${former.path}/roles/4`);
  expect(await view(former)).toEqual([false, 403]);
  for (const { client } of [stranger, auditor, former])
    expect([await take(client, path, 'approve'), await take(client, path, 'deny')]).toEqual([
      403, 403,
    ]);
});

test('of a racing approval and withdrawal, one wins', async () => {
  const other = (await startLdapServer(clock.settings, { database: server.database })).anonymous.as(
    'lead',
  );
  const asker = await someone();
  await other.read('/me');
  for (let round = 0; round < 8; round++) {
    const path = await ask(asker);
    const statuses = await Promise.all([
      take(round % 2 ? other : lead.client, path, 'approve'),
      take(asker.client, path, 'withdraw'),
    ]);
    const { state } = await admin.read(path);
    expect([statuses, Boolean(await endOf(asker))]).toEqual(
      state === 'approved' ? [[200, 409], true] : [[409, 200], false],
    );
    await admin.delete(`${asker.path}/roles/${prod.id}`);
  }
});

test('an approval extends a grant, and never shortens one', async () => {
  const inHours = (hours) => new Date(clock.now() + hours * HOUR).toISOString();
  for (const [expiresAt, stays] of [
    [null, true],
    [inHours(5), true],
    [inHours(1), false],
  ]) {
    const holder = await someone({ roles: ['GUEST', { name: 'PROD', expiresAt }] });
    const { body } = await lead.client.post(`${await ask(holder)}/approve`);
    expect(await endOf(holder)).toBe(stays ? expiresAt : body.expiresAt);
  }
});

test('approve is offered only while it can succeed', async () => {
  const asker = await someone();
  const path = await ask(asker);
  const role = `/roles/${prod.id}`;
  for (const [target, change, undo] of [
    [asker.path, { enabled: false }, { enabled: true }],
    [role, { maxHours: 1 }, { maxHours: 8 }],
    [role, { approvers: null }, { approvers: 'LEADS' }],
  ]) {
    await admin.patch(target, change);
    expect([await offered(admin, path), await take(admin, path, 'approve')]).toEqual([
      ['deny'],
      409,
    ]);
    await admin.patch(target, undo);
  }
});

test('the access ends at its hour in every protocol', async () => {
  const app = await registerClient(server, 'console', {
    roles: ['PROD'],
    url: 'https://console.example',
  });
  const [scim, ldap] = [await scimClient(admin), await server.bound('admin')];
  const user = await someone();
  const session = await afterPassword(server.anonymous, user.username);
  const turnedAway = () =>
    session.accepting('text/html').get(`/auth/enter?app=console&state=${'s'.repeat(43)}`);
  expect((await turnedAway()).text).toMatch(/action="\/requests".*<option value="PROD" selected/);
  const path = await ask(user, { hours: 1 });
  expect((await turnedAway()).text).toContain(`href="${path}"`);
  const { expiresAt } = (await lead.client.post(`${path}/approve`)).body;
  const browser = await enterGate(server.anonymous, session, 'console');
  let tokens = await app.signIn(session);
  const answers = async () => {
    const refreshed = await app.refresh(tokens.refresh_token);
    if (refreshed.status === 200) tokens = refreshed.body;
    return {
      check: (await user.client.status('/auth/check?role=PROD')) === 200,
      gate: (await browser.status('/auth/check?app=console')) === 200,
      refresh: refreshed.status === 200,
      userinfo:
        (await server.anonymous.bearing(tokens.access_token).status('/oidc/userinfo')) === 200,
      ldap: (await dnsOf(ldap, BASE, `(memberOf=${groupDn('PROD')})`)).includes(
        userDn(user.username),
      ),
      scim: (await scim.read(`/Users/${user.id}`)).groups.length === 1,
      review: names((await walk(admin, '/access?role=PROD')).map((holder) => holder.user)).includes(
        user.username,
      ),
    };
  };
  const agreeing = async (value) =>
    Object.entries(await answers()).filter(([, answer]) => answer !== value);
  await clock.advance(Date.parse(expiresAt) - clock.now() - 30_000, server);
  expect(await agreeing(true)).toEqual([]);
  await clock.advance(Date.parse(expiresAt) - clock.now(), server);
  expect(await agreeing(false)).toEqual([]);
});

test('a request lapses after 7 days, and can then be made again', async () => {
  const asker = await someone();
  const path = await ask(asker);
  const ownIn = async (state) =>
    (await asker.client.read(`/requests?state=${state}`)).map((request) => request.state);
  await clock.advance(7 * 24 * HOUR - 60_000, server);
  expect([await ownIn('pending'), await ownIn('lapsed')]).toEqual([['pending'], []]);
  await clock.advance(60_000, server);
  expect([await ownIn('pending'), await ownIn('lapsed'), await offered(lead.client, path)]).toEqual(
    [[], ['lapsed'], []],
  );
  expect([
    await take(lead.client, path, 'approve'),
    await take(asker.client, path, 'withdraw'),
  ]).toEqual([409, 409]);
  expect(await ask(asker)).not.toBe(path);
});
