import { PASSWORD, times } from '../support/client.js';
import { startMailServer } from '../support/mail.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

function submit({ admin }, fields) {
  const parts = Object.entries(fields).map(
    ([name, value]) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
  );
  return admin
    .accepting('text/html')
    .with({ 'content-type': 'multipart/form-data; boundary=b' })
    .post('/users/import', `${parts.join('')}--b--`);
}

const linksIn = ({ text }) =>
  [...text.matchAll(/<code id="link-\d+">([^<]+)/g)].map(([, url]) => url);
const crowd = (name) => `email\n${times(1001, (n) => `${name}${n}@example.com`).join('\n')}`;

describe('without mail', () => {
  let server;
  beforeAll(async () => (server = await startServer()));

  test('the page creates missing roles by default, and the API does not', async () => {
    const { text } = await server.admin.accepting('text/html').get('/users/import');
    expect(text).toMatch(/<input id="createRoles"[^>]* checked/);
    const { status } = await server.admin.post('/users/import', 'username,groups\nann,Sales');
    expect(status).toBe(422);
  });

  test('the report counts those who hold USER in no way, and the preview explains it', async () => {
    await server.admin.create('/roles', { name: 'Staff', includes: ['USER'] });
    const file = 'username,groups\nann,Sales\nbob,Staff\ncy,\ndee,"Sales,USER"';
    const { body } = await server.admin.post('/users/import?dryRun=true&createRoles=true', file);
    expect(body).toMatchObject({ withoutUserRole: 1, warnings: ['The role Sales is new.'] });
    const { text } = await submit(server, { file, createRoles: true, dryRun: true });
    expect(text).toContain('1 user lacks the role USER');
  });

  test('the preview names an admin who is beyond its first rows', async () => {
    const file = `username,groups\n${times(11, (n) => `seller${n},Sales`).join('\n')}\nclerk,Admin`;
    const { text } = await submit(server, { file, createRoles: true, dryRun: true });
    expect(text).toContain('1 user holds the role ADMIN, and so can change everything: clerk.');
  });

  test('one press imports, and gives a link for each new, enabled user with no password', async () => {
    const file = `username,password,enabled\nann,,true\nbob,${PASSWORD},true\ncy,,false`;
    const preview = await submit(server, { file, dryRun: true });
    expect(preview.text).toMatch(/1 new user will have no password.*name="thenInvite"/s);
    const links = linksIn(await submit(server, { file, thenInvite: true }));
    expect(links).toHaveLength(1);
    const chosen = new URLSearchParams({ password: PASSWORD, passwordConfirm: PASSWORD });
    await server.anonymous.post(links[0].replace('localhost', '127.0.0.1'), chosen);
    expect(await server.anonymous.as('ann').status('/me')).toBe(200);
  });

  test('after an import alone, a button invites them', async () => {
    const { text } = await submit(server, { file: 'username\neve\nfay' });
    expect(text).toContain('Imported: 2 created');
    const [, users] = /name="users" value="([^"]+)"/.exec(text);
    const form = new URLSearchParams({ users, action: 'invite' });
    const page = await server.admin.accepting('text/html').post('/users/bulk', form);
    expect(linksIn(page)).toHaveLength(2);
  });

  test('too many for a list of links are told to set up mail', async () => {
    const { text } = await submit(server, { file: crowd('many'), dryRun: true });
    expect(text).toContain('set up mail first');
    expect(text).not.toContain('Import and invite');
  });
});

test('with mail, only those with no email get a link to pass on, and any number can be invited', async () => {
  const mail = await startMailServer();
  const server = await startServer(mail.settings);
  const file = 'username,email\nann,ann@example.com\nbob,';
  expect(linksIn(await submit(server, { file, thenInvite: true }))).toHaveLength(1);
  await until('the invitation', () => mail.to('ann@example.com').length === 1);
  const { text } = await submit(server, { file: crowd('mailed'), dryRun: true });
  expect(text).toMatch(/<button name="invite" value="true"[^>]*>Import and invite/);
});
