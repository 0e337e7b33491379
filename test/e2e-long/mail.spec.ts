import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { fieldsAtFault, HOUR, tally, times } from '../support/client.js';
import { addTotp, afterCode, totp } from '../support/factors.js';
import { startMailServer } from '../support/mail.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let mail, settings, server, admin, anonymous, database;
beforeAll(async () => {
  mail = await startMailServer();
  settings = { ...mail.settings, SMTP_URL: `smtp://rolebook:secret@127.0.0.1:${mail.port}` };
  server = await startServer(settings);
  ({ admin, anonymous, database } = server);
});

afterEach(() => mail.acceptAll());

const enrol = (name, client = admin) => client.enrol(name, { email: `${name}@example.com` });
const mailLink = ({ path }, client = admin) =>
  client.create(`${path}/password-link`, { mail: true });
const open = (link) => anonymous.status(link.replace('localhost', '127.0.0.1'));
const forgot = (username, address) =>
  anonymous.from(address).post('/login/forgot', new URLSearchParams({ username }));
const emptied = () =>
  until('an empty outbox', async () => (await admin.read('/outbox')).length === 0);

/** Invites new users in one transaction, and returns their addresses. */
async function invite(prefix, count) {
  const addresses = times(count, (n) => `${prefix}${n}@example.com`);
  const { status } = await admin.post(
    '/users/import?invite=true',
    ['email', ...addresses].join('\n'),
  );
  expect(status).toBe(200);
  return addresses;
}

async function deleteAll() {
  for (const { id } of await admin.read('/outbox')) await admin.delete(`/outbox/${id}`);
}

const lastEvent = async () => (await admin.read('/audit?sort=id,desc'))[0];

async function failure(client = admin) {
  await until('a failure', async () => (await client.read('/outbox'))[0]?.lastError);
  return (await client.read('/outbox'))[0];
}

test('a newcomer is invited by mail, and told of their new password', async () => {
  const fields = { username: '<b>Zoë', email: 'zoe@example.com', invite: 'true' };
  const { headers } = await admin
    .accepting('text/html')
    .post('/users', new URLSearchParams(fields));
  expect(headers['set-cookie'].join()).not.toContain('secret');
  const { head, subject, text, link } = await mail.receive('zoe@example.com');
  expect([subject, text]).toEqual([
    'Your invitation to Rolebook',
    expect.stringContaining('"<b>Zoë"'),
  ]);
  expect(head).toContain('Content-Type: text/plain');
  await anonymous.post(
    link.replace('localhost', '127.0.0.1'),
    new URLSearchParams({ password: 'her own choice' }),
  );
  expect(await anonymous.as('<b>Zoë', 'her own choice').status('/me')).toBe(200);
  expect((await mail.receive('zoe@example.com', 2)).subject).toBe(
    'Your Rolebook password was changed',
  );
});

test('people are told when their factors change', async () => {
  const user = await enrol('told');
  const { id, secret } = await addTotp(user.client, user.path);
  const session = await afterCode(anonymous, 'told', totp(secret, 1));
  await session.post(`${user.path}/recovery-codes`);
  await admin.delete(`${user.path}/factors/${id}`);
  await mail.receive('told@example.com', 3);
  expect(mail.to('told@example.com').map(({ subject }) => subject)).toEqual([
    'A second factor was added in Rolebook',
    'Your Rolebook recovery codes were replaced',
    'A second factor was removed in Rolebook',
  ]);
});

test('a new email is announced at the old one', async () => {
  await admin.patch((await enrol('moved')).path, { email: 'elsewhere@example.com' });
  expect((await mail.receive('moved@example.com')).subject).toBe(
    'Your email in Rolebook was changed',
  );
});

test("a token cannot change its owner's email, which would give it their password", async () => {
  const { client, path } = await admin.enrol('boss', { roles: ['ADMIN'] });
  const token = anonymous.bearing(
    (await client.create(`${path}/tokens`, { name: 'script' })).secret,
  );
  const change = async (caller) => (await caller.patch(path, { email: 'boss@example.com' })).status;
  expect([await change(token), await change(client)]).toEqual([403, 200]);
});

test('whoever changed an email gets no link for that user once they are an admin', async () => {
  await admin.create('/roles', { name: 'DESK', permissions: ['users:write'] });
  const { client } = await admin.enrol('desk', { roles: ['DESK'] });
  const { path } = await enrol('rising');
  await client.patch(path, { email: 'desk@example.com' });
  await forgot('rising', '203.0.113.1');
  const { link } = await mail.receive('desk@example.com');
  expect(await open(link)).toBe(200);
  await admin.post(`${path}/roles`, { role: 'ADMIN' });
  expect(await open(link)).toBe(404);
  await admin.patch(path, { email: 'risen@example.com' });
  await forgot('rising', '203.0.113.1');
  expect(await open((await mail.receive('risen@example.com')).link)).toBe(200);
});

test('a mail goes to one plain stored address, or nowhere', async () => {
  const none = await admin.enrol('none');
  expect(fieldsAtFault(await admin.post(`${none.path}/password-link`, { mail: true }))).toEqual([
    422,
    'mail',
  ]);
  await emptied();
  await admin.patch(none.path, { email: 'root,other@example.com' });
  expect((await mailLink(none)).url).toBeNull();
  expect((await failure()).lastError).toContain('not a plain mail address');
  expect(mail.to('other@example.com')).toEqual([]);
  await deleteAll();
});

test('a deferred mail waits without its secret, is shown to admins, and is sent later', async () => {
  let refused;
  mail.refuse = ({ link }) => `450 Looks like spam: ${(refused = link)}`;
  await mailLink(await enrol('late'));
  const waiting = await failure();
  mail.acceptAll();
  expect(waiting).toMatchObject({ recipient: 'late@example.com', attempts: 1 });
  expect(Date.parse(waiting.nextAttemptAt) - Date.parse(waiting.createdAt)).toBeGreaterThanOrEqual(
    5000,
  );
  expect((await admin.accepting('text/html').get('/outbox')).text).toContain('Looks like spam');
  const stored = JSON.stringify(await database.query('SELECT * FROM outbox'));
  expect(stored + (await server.log())).not.toContain(refused.slice(-43));
  await database.query('UPDATE outbox SET next_attempt_at = 0');
  const { link } = await mail.receive('late@example.com');
  expect([await open(refused), await open(link)]).toEqual([404, 200]);
  await emptied();
});

test('the form for a forgotten password answers all alike, ends no link and floods no one', async () => {
  expect((await anonymous.get('/login')).text).toContain('/login/forgot');
  const lost = await enrol('lost');
  await admin.patch((await enrol('off')).path, { enabled: false });
  await enrol('last');
  const { url } = await admin.create(`${lost.path}/password-link`);
  const answers = [];
  for (const [n, name] of [
    'nobody',
    'admin',
    'off',
    'LOST@example.com',
    ...times(5, () => 'lost'),
  ].entries()) {
    const { status, headers, text } = await forgot(name, `192.0.2.${n}`);
    answers.push(JSON.stringify([status, headers.location, headers['set-cookie'], text]));
  }
  expect(new Set(answers).size).toBe(1);
  const flood = await Promise.all(times(20, (n) => forgot(`nobody${n}`, '192.0.2.100')));
  expect(tally([...flood, await forgot('last', '192.0.2.100')])).toEqual({ 303: 21 });
  // Requests are worked off in order, so this one's mail comes after all others.
  await enrol('end');
  await forgot('end', '192.0.2.101');
  await mail.receive('end@example.com');
  expect(['lost', 'off', 'last'].map((name) => mail.to(`${name}@example.com`).length)).toEqual([
    3, 0, 0,
  ]);
  for (const link of [url, ...mail.to('lost@example.com').map((sent) => sent.link)])
    expect(await open(link)).toBe(200);
});

test('many mails share one login', async () => {
  mail.hangUp();
  const before = mail.logins;
  await mail.receive((await invite('many', 30)).at(-1));
  await mail.receive((await invite('later', 1))[0]);
  expect(mail.logins - before).toBe(1);
});

test('a server that limits the mails of a connection gets a new one at once', async () => {
  mail.hangUp();
  const before = mail.logins;
  mail.refuseSender = (nth) => nth > 2 && '421 Enough for one connection';
  const addresses = await invite('limited', 6);
  await emptied();
  expect({
    logins: mail.logins - before,
    copies: addresses.map((address) => mail.to(address).length),
    complaint: (await server.log()).includes('Enough for one connection'),
  }).toEqual({ logins: 3, copies: times(6, () => 1), complaint: false });
});

test('a refusal is final and visible, and holds up no other mail', async () => {
  const tried = [];
  mail.refuseRecipient = (address) =>
    address.startsWith('gone') && tried.push(address) && '550 No such user';
  mail.hangUp();
  const before = mail.logins;
  const gone = await invite('gone', 5);
  await mail.receive((await invite('behind', 1))[0]);
  await database.query('DELETE FROM password_links');
  const shown = (await admin.read('/outbox')).filter(({ refusedAt }) => refusedAt);
  expect({ tried, logins: mail.logins - before }).toEqual({ tried: gone, logins: 1 });
  expect(shown).toMatchObject(
    gone.map((recipient, n) => ({
      recipient,
      attempts: 1,
      lastError: expect.stringContaining('550 No such user'),
      nextAttemptAt: shown[n].expiresAt,
    })),
  );
  expect((await admin.accepting('text/html').get('/outbox')).text).toContain('>Refused<');
  await deleteAll();
});

test('resets go before invitations, and invitations before notices', async () => {
  const users = { changed: await enrol('changed'), hurried: await enrol('hurried') };
  const later = Date.now() + HOUR;
  await database.query(`INSERT INTO outbox_pause VALUES (1, 1, ${later}, 'Down')`);
  await admin.patch(users.changed.path, { email: 'changed2@example.com' });
  await invite('invited', 1);
  await mailLink(users.hurried);
  await database.query('DELETE FROM outbox_pause');
  await emptied();
  expect(mail.mails.slice(-3).flatMap(({ to }) => to)).toEqual([
    'hurried@example.com',
    'invited0@example.com',
    'changed@example.com',
  ]);
});

test('an admin deletes a waiting mail, and a test mail that is accepted lets the others go', async () => {
  await database.query(`INSERT INTO outbox_pause VALUES (1, 9, ${Date.now() + HOUR}, 'Down')`);
  const [unwanted, wanted] = await invite('waiting', 2);
  const path = `/outbox/${(await admin.read('/outbox'))[0].id}`;
  const statuses = {
    first: (await admin.delete(path)).status,
    again: (await admin.delete(path)).status,
  };
  expect(statuses).toEqual({ first: 204, again: 404 });
  expect(await lastEvent()).toMatchObject({
    action: 'directory.mail-deleted',
    changes: { recipient: { to: unwanted } },
  });
  const { body } = await admin.post('/outbox/test', { recipient: 'probe@example.com' });
  expect(body).toMatchObject({ accepted: true, answer: expect.stringMatching(/^250 /) });
  expect(mail.to('probe@example.com')).toMatchObject([{ subject: 'A test mail from Rolebook' }]);
  expect((await lastEvent()).action).toBe('directory.mail-tested');
  await mail.receive(wanted);
  expect(mail.to(unwanted)).toEqual([]);
  await emptied();
});

test.each([
  { hook: 'refuseLogin', answer: '535 Wrong password' },
  { hook: 'refuseSender', answer: '553 Not your address' },
  { hook: 'refuseRecipient', answer: '550 No such user' },
  { hook: 'refuse', answer: '554 Looks like spam' },
])('a test mail shows the answer $answer, and leaves nothing waiting', async ({ hook, answer }) => {
  mail[hook] = () => answer;
  const { status, body } = await admin.post('/outbox/test', { recipient: 'probe@example.com' });
  expect({ status, ...body, waiting: await admin.read('/outbox') }).toMatchObject({
    status: 200,
    accepted: false,
    answer: expect.stringContaining(answer),
    waiting: [],
  });
});

test("the outbox page shows a test mail's answer as text, and a faulty address on its form", async () => {
  mail.refuseRecipient = () => '550 <script> is unknown';
  const submit = (recipient) =>
    admin.accepting('text/html').post('/outbox/test', new URLSearchParams({ recipient }));
  const { text } = await submit('probe@example.com');
  expect(text).toContain('The mail was not sent.');
  expect(text).toContain('550 &lt;script> is unknown');
  expect(await submit('a@example.com\r\nBcc: b@example.com')).toMatchObject({
    status: 422,
    text: expect.stringContaining('Test the mail server'),
  });
});

describe('with a second instance', () => {
  let other;
  beforeAll(async () => {
    other = await startServer(settings, { database });
  });
  afterAll(() => other.run.stop());

  const pause = async () => (await database.query('SELECT * FROM outbox_pause'))[0];
  const isSettled = async () => (await pause())?.ends_at < Date.now() + 120_000;
  const skipWait = () => database.query('UPDATE outbox_pause SET ends_at = 0');

  test('a user gets five notices of a kind in an hour, and still those of other kinds', async () => {
    const { path } = await enrol('flooded');
    const setPassword = (client, n) =>
      client.post(`${path}/password`, { password: `password number ${n}` });
    for (let n = 0; n < 7; n++) await setPassword(n % 2 ? admin : other.admin, n);
    await admin.post(`${(await enrol('spared')).path}/password`, { password: 'another password' });
    await emptied();
    const isLast = ({ text }) => text.includes('no more mails of this kind');
    expect({
      flooded: mail.to('flooded@example.com').length,
      warnings: mail.to('flooded@example.com').filter(isLast).length,
      spared: mail.to('spared@example.com').length,
    }).toEqual({ flooded: 5, warnings: 1, spared: 1 });
    await admin.patch(path, { email: 'drained@example.com' });
    expect((await mail.receive('flooded@example.com', 6)).subject).toContain('email');
    await database.query('UPDATE mail_counts SET expires_at = 0');
    await setPassword(admin, 7);
    expect((await mail.receive('drained@example.com')).subject).toContain('password');
  });

  test('an approver gets thirty mails about requests in an hour', async () => {
    await admin.create('/roles', { name: 'LEAD' });
    await admin.create('/roles', { name: 'PROD', approvers: 'LEAD' });
    const lead = await admin.enrol('lead', { email: 'lead@example.com', roles: ['LEAD'] });
    const ask = async (name) =>
      (await admin.enrol(name)).client.create('/requests', {
        role: 'PROD',
        hours: 1,
        reason: name,
      });
    await ask('first');
    await database.query(`UPDATE mail_counts SET mails = 29 WHERE name = 'requests:${lead.id}'`);
    await ask('thirtieth');
    await ask('surplus');
    await emptied();
    const askers = mail.to('lead@example.com').map(({ text }) => /"(\w+)"/.exec(text)[1]);
    expect(askers.toSorted()).toEqual(['first', 'thirtieth']);
  });

  test('a refused login holds back all mails, and only one is tried after each wait', async () => {
    mail.refuseLogin = () => '535 Wrong password';
    mail.hangUp();
    const addresses = await invite('held', 20);
    await until('a pause', isSettled);
    await database.query(`UPDATE outbox_pause SET failures = 4, ends_at = ${Date.now() + 60_000}`);
    await until(
      'no mail under way',
      async () =>
        (await database.query(`SELECT id FROM outbox WHERE attempts > 0 AND last_error IS NULL`))
          .length === 0,
    );
    const before = { logins: mail.logins, failures: (await pause()).failures, time: Date.now() };
    await skipWait();
    await until('the next failure', async () => (await pause()).failures > before.failures);
    const waiting = await other.admin.read('/outbox');
    expect({
      logins: mail.logins - before.logins,
      explained: waiting.filter(({ lastError }) => lastError.includes('535 Wrong password')).length,
      putOff: waiting.filter(
        ({ nextAttemptAt }) => Date.parse(nextAttemptAt) >= before.time + 80_000,
      ).length,
      refused: waiting.filter(({ refusedAt }) => refusedAt).length,
    }).toEqual({ logins: 1, explained: 20, putOff: 20, refused: 0 });
    expect(waiting.filter(({ attempts }) => attempts > 0).length).toBeLessThanOrEqual(3);

    mail.acceptAll();
    await database.query('UPDATE outbox SET next_attempt_at = 0');
    await skipWait();
    await emptied();
    expect({
      pause: await pause(),
      copies: addresses.map((address) => mail.to(address).length),
    }).toEqual({
      pause: undefined,
      copies: times(20, () => 1),
    });
  });

  test('an import invites the new users who have no password, and each mail is sent once', async () => {
    const addresses = times(30, (n) => `new${n}@example.com`);
    const rows = [
      'username,email,password',
      'bare,,',
      'set,set@example.com,long enough',
      ...addresses.map((email) => `,${email},`),
    ];
    const { body } = await admin.post('/users/import?invite=true&dryRun=true', rows.join('\n'));
    expect(body.warnings).toContain(
      'Row 2: A user who is disabled or has no email gets no invitation.',
    );
    const file = join(tempFolder(), 'users.csv');
    writeFileSync(file, rows.join('\n'));
    expect((await server.command(['import', file, '--invite'])).code).toBe(0);
    await emptied();
    expect(addresses.map((address) => mail.to(address).length)).toEqual(times(30, () => 1));
    expect([mail.to('set@example.com'), await open(mail.to(addresses[0])[0].link)]).toEqual([
      [],
      200,
    ]);
  });
});

test('a mail server that never answers holds up no request and no shutdown', async () => {
  let connections = 0;
  const silent = await startMailServer({ onConnect: () => connections++ });
  const file = join(tempFolder(), 'smtp-url');
  writeFileSync(file, silent.settings.SMTP_URL);
  const own = await startServer({ SMTP_URL_FILE: file, MAIL_FROM: 'rolebook@example.com' });
  await mailLink(await enrol('first', own.admin), own.admin);
  await until('a connection', () => connections > 0);
  await mailLink(await enrol('second', own.admin), own.admin);
  expect((await own.run.stop('SIGTERM')).code).toBe(0);
  const rows = await own.database.query('SELECT last_error FROM outbox ORDER BY id');
  expect(rows.map((row) => row.last_error)).toEqual([
    expect.stringContaining('did not answer'),
    null,
  ]);

  // The next start tries at once, since its settings may have been corrected.
  await own.database.query(`INSERT INTO outbox_pause VALUES (1, 9, ${Date.now() + HOUR}, 'Down')`);
  await own.database.query('UPDATE outbox SET next_attempt_at = 0');
  await startServer(settings, { database: own.database });
  await mail.receive('first@example.com');
  await mail.receive('second@example.com');
});
