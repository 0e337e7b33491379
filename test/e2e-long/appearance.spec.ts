import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { fieldsAtFault } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { startMailServer } from '../support/mail.js';
import { rolebook, startServer } from '../support/server.js';

const NAME = 'Acme: <R&D>';
const SVG =
  '<?xml version="1.0"?><!-- <a> --><svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>';
const png = (bytes) => Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex')], bytes);

let server, other, admin, mail, ann;

beforeAll(async () => {
  mail = await startMailServer();
  server = await startServer(mail.settings);
  other = await startServer({}, { database: server.database });
  ({ admin } = server);
  ann = await admin.enrol('ann');
});

test('only an admin changes the appearance, and only to what is valid', async () => {
  expect(await ann.client.read('/appearance')).toMatchObject({
    name: 'Rolebook',
    accentColor: null,
    language: 'en',
  });
  expect((await ann.client.patch('/appearance', { name: 'Mine' })).status).toBe(403);
  expect((await ann.client.put('/appearance/logo', SVG)).status).toBe(403);
  const refused = await admin.patch('/appearance', {
    name: 'a\nb',
    accentColor: 'red;}',
    language: 'pt_BR',
  });
  expect(fieldsAtFault(refused)).toEqual([422, 'name', 'accentColor', 'language']);
  expect(fieldsAtFault(await admin.patch('/appearance', { name: '\u200b' }))).toEqual([
    422,
    'name',
  ]);
  expect((await admin.with({ 'if-match': '"old"' }).patch('/appearance', {})).status).toBe(412);
});

test("the name and the colour reach another instance's pages at once, as text", async () => {
  const { body: saved } = await admin.patch('/appearance', { name: NAME, accentColor: '#F0A' });
  expect(saved).toMatchObject({ name: NAME, accentColor: '#ff00aa', language: 'en' });

  const { text: page } = await other.anonymous.accepting('text/html').get('/login');
  expect(page).toContain('Sign in · Acme: &lt;R&amp;D>');
  expect(page).not.toContain('Rolebook');
  const [sheet] = /\/appearance\/accents\/[^"]+/.exec(page);
  expect((await other.anonymous.get(sheet)).text).toContain('--accent: #');
  const [event] = await admin.read('/audit');
  expect(event.changes.name).toEqual({ from: 'Rolebook', to: NAME });
});

test('mails and authenticator apps have the name', async () => {
  const bo = await admin.create('/users', { username: 'bo', email: 'bo@example.com' });
  await admin.post(`/users/${bo.id}/password-link`, { mail: true });
  expect((await mail.receive('bo@example.com')).subject).toBe(`Your invitation to ${NAME}`);

  const { uri } = await ann.client.create(`${ann.path}/factors`, { type: 'totp' });
  expect(new URL(uri).searchParams.get('issuer')).toBe('Acme <R&D>');
});

test('anyone reads the logo, whose type comes from its bytes and which runs nothing', async () => {
  expect(await other.anonymous.status('/appearance/logo')).toBe(404);
  expect((await admin.put('/appearance/logo', SVG)).status).toBe(204);

  const { text, headers } = await other.anonymous.get('/appearance/logo');
  expect(text).toBe(SVG);
  expect(headers['content-type']).toBe('image/svg+xml');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none';.* sandbox$/);
  expect(
    await other.anonymous.with({ 'if-none-match': headers.etag }).status('/appearance/logo'),
  ).toBe(304);
});

test.each([
  ['a page', '<html><svg xmlns="http://www.w3.org/2000/svg"/></html>', 422],
  ['a GIF', 'GIF89a', 422],
  ['nothing', '', 422],
  ['one byte too many', png(256 * 1024 + 1), 413],
])('%s is refused as a logo, and the old one stays', async (_what, body, status) => {
  expect((await admin.put('/appearance/logo', body)).status).toBe(status);
  expect((await admin.get('/appearance/logo')).text).toBe(SVG);
});

test("an application's icon is for those who may enter, and goes with the application", async () => {
  const { id } = await admin.create('/applications', { name: 'wiki', url: 'https://wiki.example' });
  const icon = `/applications/${id}/icon`;
  expect((await admin.put(icon, SVG)).status).toBe(204);
  const visitor = other.anonymous.as('ann');
  const { links } = await visitor.read(`/applications/${id}`);
  expect((await visitor.get(links.find(({ rel }) => rel === 'icon').href)).text).toBe(SVG);
  expect((await visitor.accepting('text/html').get('/')).text).toContain(`<img src="${icon}?v=`);

  await admin.patch(`/applications/${id}`, { roles: ['ADMIN'] });
  expect(await visitor.status(icon)).toBe(404);
  await admin.delete(`/applications/${id}`);
  expect(await server.database.query('SELECT name FROM images')).toEqual([{ name: 'logo' }]);
});

test('a backup keeps the appearance and the largest logo', async () => {
  await admin.put('/appearance/logo', png(256 * 1024));
  const file = join(tempFolder(), 'backup');
  const database = await newDatabase();
  await server.command(['backup', file]);
  await rolebook(['restore', file], { DATABASE_URL: database.url }).ended;

  const restored = await startServer({}, { database });
  expect((await restored.admin.read('/appearance')).name).toBe(NAME);
  const { headers } = await restored.anonymous.get('/appearance/logo');
  expect(headers).toMatchObject({ 'content-type': 'image/png', 'content-length': '262144' });
});

test('null and a deletion bring the defaults back', async () => {
  await admin.patch('/appearance', { name: null, accentColor: null });
  expect((await admin.delete('/appearance/logo')).status).toBe(204);

  const { text: page } = await other.anonymous.accepting('text/html').get('/login');
  expect(page).toContain('Sign in · Rolebook');
  expect(page).not.toContain('/appearance/');
});
