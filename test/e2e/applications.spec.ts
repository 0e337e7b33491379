import { fieldsAtFault, FORMS, HAL, names } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, database, url;
beforeAll(async () => {
  ({ admin, database, url } = await startServer());
  await admin.create('/roles', { name: 'WRITER' });
  await admin.create('/roles', { name: 'EDITOR', includes: ['WRITER'] });
});

test('an application has defaults, and shows its secret once', async () => {
  const { body, headers } = await admin.post('/applications', {
    name: 'wiki',
    url: 'https://wiki.example',
    roles: ['WRITER'],
  });
  const { secret, ...application } = body;
  expect([headers.location, application]).toMatchObject([
    `${url}/applications/1`,
    {
      id: 1,
      title: 'wiki',
      clientId: 'wiki',
      roles: [{ name: 'WRITER' }],
      requiresSecondFactor: false,
      redirectUris: [],
      postLogoutRedirectUris: [],
      backchannelLogoutUri: null,
      claims: {},
      limitGroups: false,
      public: false,
    },
  ]);
  expect(await admin.read('/applications/1')).toEqual(application);
  const replaced = (await admin.post('/applications/1/secret')).body.secret;
  expect([secret, replaced === secret]).toEqual([expect.stringMatching(/^[\w-]{43}$/), false]);
  const events = await admin.read('/audit?size=2');
  expect(events.map(({ action }) => action)).toEqual([
    'application.secret-replaced',
    'application.created',
  ]);
  expect(
    JSON.stringify([events, await database.query('SELECT * FROM applications')]),
  ).not.toContain(replaced);
});

test('a public client has no secret', async () => {
  const redirectUris = ['app.photos:///callback', 'http://photos.example/callback'];
  const { id, secret } = await admin.create('/applications', {
    name: 'photos',
    public: true,
    redirectUris,
    roles: ['ADMIN'],
  });
  expect([secret, (await admin.post(`/applications/${id}/secret`)).status]).toEqual([
    undefined,
    409,
  ]);
});

test.each([
  [{ name: 'Wiki' }, 422, 'name'],
  [{ name: 'wiki' }, 409, 'name'],
  [{ clientId: 'wiki' }, 409, 'clientId'],
  [{ clientId: 'Desk Sync' }, 422, 'clientId'],
  [{ clientId: 'x'.repeat(256) }, 422, 'clientId'],
  [{ clientSecret: 's'.repeat(31) }, 422, 'clientSecret'],
  [{ clientSecret: 's'.repeat(32), public: true }, 422, 'clientSecret'],
  [{ url: 'javascript:alert(1)' }, 422, 'url'],
  [{ url: 'https://me:secret@wiki.example' }, 422, 'url'],
  [{ roles: ['NOBODY'] }, 422, 'roles[0]'],
  [{ redirectUris: ['JavaScript:alert(1)'] }, 422, 'redirectUris[0]'],
  [{ redirectUris: ['/relative'] }, 422, 'redirectUris[0]'],
  [{ backchannelLogoutUri: '/logout' }, 422, 'backchannelLogoutUri'],
  [{ backchannelLogoutUri: 'https://app.example/logout#' }, 422, 'backchannelLogoutUri'],
  [{ backchannelLogoutUri: 'https://me:pw@app.example/logout' }, 422, 'backchannelLogoutUri'],
  [{ postLogoutRedirectUris: ['data:text/html,x'] }, 422, 'postLogoutRedirectUris[0]'],
])('%j is refused', async (fields, status, field) => {
  expect(fieldsAtFault(await admin.post('/applications', { name: 'new', ...fields }))).toEqual([
    status,
    field,
  ]);
});

test.each(['application/json', HAL, FORMS])(
  'GET, edit, PUT works in %s, once for each version',
  async (type) => {
    const { body, headers } = await admin.accepting(type).get('/applications/1');
    const put = (fields) =>
      admin.with({ 'if-match': headers.etag }).put('/applications/1', { ...body, ...fields });
    expect(fieldsAtFault(await put({ name: 'other' }))).toEqual([409, 'name']);
    expect(fieldsAtFault(await put({ clientId: 'other' }))).toEqual([409, 'clientId']);
    expect((await put({ title: type })).body).toMatchObject({
      title: type,
      roles: [{ name: 'WRITER' }],
    });
    expect((await put({})).status).toBe(412);
  },
);

test('others see the name, title and address of those that they may enter', async () => {
  await admin.create('/applications', { name: 'open', title: 'Open', url: 'http://open.example' });
  const [editor, guest] = [
    await admin.enrol('editor', { role: 'EDITOR' }),
    await admin.enrol('guest', { role: 'GUEST' }),
  ];
  expect(names(await editor.client.read('/applications'))).toEqual(['wiki', 'open']);
  expect(await guest.client.read('/applications')).toEqual([
    { name: 'open', title: 'Open', url: 'http://open.example', links: expect.any(Array) },
  ]);
  expect(await guest.client.status('/applications/1')).toBe(404);
  const { text } = await guest.client.accepting('text/html').get('/');
  expect([text.includes('href="http://open.example"'), text.includes('wiki.example')]).toEqual([
    true,
    false,
  ]);
});

test('a role cannot be deleted while an application names it', async () => {
  for (const query of ['', '?members=revoke', '?members=delete']) {
    expect(await admin.delete(`/roles/4${query}`)).toMatchObject({
      status: 409,
      body: { detail: expect.stringContaining('the application wiki') },
    });
  }
  expect((await admin.delete('/applications/1')).status).toBe(204);
  expect((await admin.delete('/roles/4?members=revoke')).status).toBe(204);
});

test('a refused form calls a field by its label', async () => {
  const form = new URLSearchParams({ name: 'labelled', url: 'wiki' });
  const { text } = await admin.accepting('text/html').post('/applications', form);
  expect(text).toMatch(/role="alert">Address must/);
});

test("the page warns of an application on Rolebook's own host name", async () => {
  const warns = async (name, address) => {
    const { id } = await admin.create('/applications', { name, url: address });
    const { text } = await admin.accepting('text/html').get(`/applications/${id}`);
    return text.includes('the same host name');
  };
  expect(await warns('beside', 'http://localhost:1880')).toBe(true);
  expect(await warns('apart', 'https://wiki.example')).toBe(false);
});
