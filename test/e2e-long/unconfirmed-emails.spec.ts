import { FORMS } from '../support/client.js';
import { startMailServer } from '../support/mail.js';
import { until } from '../support/processes.js';
import { patchOf, scimClient } from '../support/scim.js';
import { startServer } from '../support/server.js';

let mail, admin, anonymous, database, desk, scim;
beforeAll(async () => {
  mail = await startMailServer();
  ({ admin, anonymous, database } = await startServer(mail.settings));
  await admin.create('/roles', { name: 'DESK', permissions: ['users:read', 'users:write'] });
  await admin.create('/roles', { name: 'ROOT', includes: ['ADMIN'] });
  desk = (await admin.enrol('desk', { role: 'DESK' })).client;
  scim = await scimClient(admin);
});

let asked = 0;
const forgot = (username) =>
  anonymous.from(`192.0.2.${++asked}`).post('/login/forgot', new URLSearchParams({ username }));
const open = (link) => anonymous.status(link.replace('localhost', '127.0.0.1'));
const promote = ({ path }, role = 'ADMIN') => admin.create(`${path}/roles`, { role });
const confirm = ({ path, email }, client = admin) =>
  client.post(`${path}/email-confirmation`, { email });
const mailLink = ({ path }) => admin.post(`${path}/password-link`, { mail: true });
const isUnconfirmed = async ({ path }) => (await admin.read(path)).hasUnconfirmedEmail;
const addedByDesk = (name) => desk.enrol(name, { email: `${name}@example.com` });

/** Requests for a link are worked off in order, and so are their mails. */
async function afterAllMail() {
  const { email } = await admin.create('/users', { email: `last${asked}@example.com` });
  await forgot(email);
  await mail.receive(email);
}

const SUPPLIERS = {
  'a helpdesk, at creation': (username, email) => desk.create('/users', { username, email }),
  'a helpdesk, later': async (username, email) =>
    (await desk.patch((await admin.enrol(username)).path, { email })).body,
  'SCIM, at creation': async (userName, value) =>
    scim.create('/Users', { userName, emails: [{ value }] }),
  'SCIM, with the token of an admin': async (userName, value) => {
    const { secret } = await admin.create('/users/1/tokens', { name: 'scim' });
    return anonymous.bearing(secret).create('/scim/v2/Users', { userName, emails: [{ value }] });
  },
  'SCIM, later': async (username, value) => {
    const { id } = await admin.create('/users', { username });
    await scim.patch(`/Users/${id}`, patchOf({ op: 'add', path: 'emails', value: [{ value }] }));
    return { id };
  },
  'someone signed in as the user': async (username, email) => {
    const { client, path } = await admin.enrol(username, { role: 'DESK' });
    return (await client.patch(path, { email })).body;
  },
};

test.each(Object.keys(SUPPLIERS))(
  'an admin gets no link at an address from %s, until it is confirmed',
  async (username) => {
    const email = `${username.replaceAll(/\W+/g, '.').toLowerCase()}@example.com`;
    const { id } = await SUPPLIERS[username](username, email);
    const user = { path: `/users/${id}`, email };
    await promote(user);

    const mailed = await mailLink(user);
    const bulk = await admin.post('/users/bulk', { action: 'invite', users: [Number(id)] });
    await forgot(username);
    await afterAllMail();
    expect({
      isUnconfirmed: await isUnconfirmed(user),
      mailed: { status: mailed.status, detail: mailed.body.detail },
      linkToCopy: await open(bulk.body.invitations[0].url),
      mails: mail.to(email),
    }).toEqual({
      isUnconfirmed: true,
      mailed: { status: 409, detail: expect.stringContaining('no admin has confirmed') },
      linkToCopy: 200,
      mails: [],
    });

    expect((await confirm(user)).status).toBe(204);
    await forgot(username);
    expect(await open((await mail.receive(email)).link)).toBe(200);
  },
);

test('a promotion stops the links that were mailed, also through an included role', async () => {
  const user = await addedByDesk('early');
  await mailLink(user);
  await forgot('early');
  const links = [await mail.receive(user.email), await mail.receive(user.email, 2)];
  const statuses = () => Promise.all(links.map(({ link }) => open(link)));
  expect(await statuses()).toEqual([200, 200]);
  await promote(user, 'ROOT');
  expect(await statuses()).toEqual([404, 404]);
});

test('a promotion drops a link that waits in the outbox', async () => {
  const user = await addedByDesk('queued');
  mail.refuse = () => 'Try again later';
  await mailLink(user);
  await until('a failure', async () => (await admin.read('/outbox'))[0]?.lastError);
  await promote(user);
  mail.refuse = undefined;
  await database.query('UPDATE outbox SET next_attempt_at = 0');
  await until('an empty outbox', async () => (await admin.read('/outbox')).length === 0);
  expect(mail.to(user.email)).toEqual([]);
});

test('only another admin confirms, and only the address that they saw', async () => {
  const user = await addedByDesk('seen');
  const byDesk = await confirm(user, desk);
  await promote(user);
  const isOffered = async (client) =>
    'confirm-email' in ((await client.accepting(FORMS).read(user.path))._templates ?? {});
  expect({
    desk: { status: byDesk.status, isOffered: await isOffered(desk) },
    own: {
      status: (await confirm(user, user.client)).status,
      isOffered: await isOffered(user.client),
    },
    otherAddress: (await confirm({ ...user, email: 'former@example.com' })).status,
    isOfferedToAdmin: await isOffered(admin),
  }).toEqual({
    desk: { status: 403, isOffered: false },
    own: { status: 403, isOffered: false },
    otherAddress: 409,
    isOfferedToAdmin: true,
  });

  await confirm(user);
  expect({ again: (await confirm(user)).status, isOffered: await isOffered(admin) }).toEqual({
    again: 204,
    isOffered: false,
  });
  expect(await admin.read('/audit?user=seen&size=2')).toMatchObject([
    {
      action: 'user.updated',
      actor: { username: 'admin' },
      changes: { confirmedEmail: { from: null, to: user.email } },
    },
    { action: 'grant.created' },
  ]);
});

test('an address is confirmed by an admin who supplies it, not by one who sends it back', async () => {
  const user = await addedByDesk('kept');
  const after = async (write) => {
    const { status, text } = await write;
    expect({ status, text }).toMatchObject({ status: 200 });
    return isUnconfirmed(user);
  };
  const file = 'username,email\nkept,KEPT@example.com';
  expect({
    created: user.hasUnconfirmedEmail,
    sentBack: await after(
      admin.put(user.path, { ...(await admin.read(user.path)), hasUnconfirmedEmail: false }),
    ),
    otherCase: await after(admin.post('/users/import?existing=update', file)),
    replacedByAdmin: await after(admin.patch(user.path, { email: 'new@example.com' })),
    otherFieldByDesk: await after(desk.patch(user.path, { firstName: 'Kim' })),
    replacedByDesk: await after(desk.patch(user.path, { email: 'newer@example.com' })),
    cleared: await after(desk.patch(user.path, { email: null })),
  }).toEqual({
    created: true,
    sentBack: true,
    otherCase: true,
    replacedByAdmin: false,
    otherFieldByDesk: false,
    replacedByDesk: true,
    cleared: false,
  });
});

test("an admin's page warns of the address, and its form confirms it", async () => {
  const user = await addedByDesk('shown');
  const browser = admin.accepting('text/html');
  const pageFor = async (client) => {
    const { text } = await client.accepting('text/html').get(user.path);
    return {
      warns: text.includes('No admin has confirmed'),
      confirms: text.includes('type="hidden" name="email" value="shown@example.com"'),
      mails: text.includes('name="mail"'),
    };
  };
  expect(await pageFor(admin)).toEqual({ warns: false, confirms: false, mails: true });
  await promote(user);
  expect({ other: await pageFor(admin), own: await pageFor(user.client) }).toEqual({
    other: { warns: true, confirms: true, mails: false },
    own: { warns: true, confirms: false, mails: false },
  });
  const form = new URLSearchParams({ email: user.email });
  expect((await browser.post(`${user.path}/email-confirmation`, form)).status).toBe(303);
  expect(await pageFor(admin)).toEqual({ warns: false, confirms: false, mails: true });
});
