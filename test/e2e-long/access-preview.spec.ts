import { names } from '../support/client.js';
import { startServer } from '../support/server.js';
import { takeWriteLock } from '../support/write-lock.js';

const SECRET = 'a secret of more than thirty-two characters';

let admin, database, pages, role, application;
beforeAll(async () => {
  ({ admin, database } = await startServer());
  pages = admin.accepting('text/html');
  role = `/roles/${(await admin.create('/roles', { name: 'TEAM' })).id}`;
  application = `/applications/${(await admin.create('/applications', { name: 'wiki' })).id}`;
  await admin.create('/users', { username: 'ann', role: 'TEAM' });
});
beforeEach(() => admin.patch(role, { permissions: ['doc:read'], includes: [] }));

const actionIn = ({ text }) =>
  /action="([^"]*_method=PATCH[^"]*)"/.exec(text)[1].replaceAll('&amp;', '&');
const save = async (path, fields) =>
  pages.post(actionIn(await pages.get(path)), new URLSearchParams(fields));
const cellsIn = ({ text }) =>
  [...text.matchAll(/<td.*?>(.*?)<\/td>/g)].map(([, cell]) => cell.replaceAll(/<.*?>/g, ''));

test('a gain is saved at once, unless it is of ADMIN', async () => {
  expect((await save(role, { permissions: 'doc:read,doc:write' })).status).toBe(303);
  const question = await save(role, { includes: 'ADMIN' });
  expect(cellsIn(question).slice(0, 3)).toEqual(['Role ADMIN', 'No one', 'ann']);
  expect(await admin.read(role)).toMatchObject({
    permissions: ['doc:read', 'doc:write'],
    includes: [],
  });
});

test('a loss is shown while another holds the write lock', async () => {
  const release = await takeWriteLock(database);
  const question = await save(role, { permissions: '' }).finally(release);
  expect(cellsIn(question)).toEqual(['Permission doc:read', 'ann', 'No one']);
});

test('a confirmation does not save over a newer edit', async () => {
  const question = await save(role, { permissions: '' });
  await admin.patch(role, { description: 'Theirs' });
  const answer = await pages.post(actionIn(question), new URLSearchParams({ permissions: '' }));
  expect([answer.status, (await admin.read(role)).permissions]).toEqual([412, ['doc:read']]);
});

test('an invalid form is shown again with its input, and asks once it is valid', async () => {
  const refused = await save(role, { permissions: '', includes: 'TEAM', description: 'Typed' });
  expect([refused.status, refused.text]).toEqual([409, expect.stringContaining('Typed')]);
  const question = await pages.post(actionIn(refused), new URLSearchParams({ permissions: '' }));
  expect(cellsIn(question)).toEqual(['Permission doc:read', 'ann', 'No one']);
});

test('the API and a form from elsewhere get no question', async () => {
  const asked = await admin.patch(`${role}?_preview=true`, { permissions: [] });
  const posted = await pages.post(
    `${role}?_method=PATCH`,
    new URLSearchParams({ permissions: '' }),
  );
  expect([asked.status, posted.status]).toEqual([400, 303]);
  expect((await admin.read(role)).permissions).toEqual([]);
});

test("an application's question asks for a typed secret again, and does not hold it", async () => {
  const question = await save(application, { roles: 'TEAM', clientSecret: SECRET });
  expect(cellsIn(question)).toEqual(['Application wiki', 'admin', 'No one']);
  expect(question.text).not.toContain(SECRET);
  expect(question.text).toMatch(/<input[^>]*name="clientSecret"[^>]*type="password"[^>]*required/);
  expect(names((await admin.read(application)).roles)).toEqual([]);
});

test('those without a second factor lose an application that comes to require one', async () => {
  const question = await save(application, { requiresSecondFactor: 'true' });
  expect(cellsIn(question)).toEqual(['Application wiki', 'admin, ann', 'No one']);
});

test('the page asks before it replaces a secret', async () => {
  const { id } = await admin.create('/applications', {
    name: 'chat',
    redirectUris: ['https://chat.example/back'],
  });
  const path = `/applications/${id}`;
  const press = ({ text }) =>
    pages.post(/action="([^"]*\/secret[^"]*)"/.exec(text)[1], new URLSearchParams());
  const lastAction = async () => (await admin.read('/audit?size=1'))[0].action;
  const question = await press(await pages.get(path));
  expect(question.text).toContain('Replace the secret of chat?');
  expect(/href="([^"]*)"[^>]*>Cancel/.exec(question.text)[1]).toBe(path);
  expect(await lastAction()).toBe('application.created');
  expect([(await press(question)).status, await lastAction()]).toEqual([
    303,
    'application.secret-replaced',
  ]);
});
