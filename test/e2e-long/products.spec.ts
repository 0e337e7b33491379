import { loadProducts } from '../../libs/applications/src/registry/products/load-products.js';
import { fieldsAtFault, inMs } from '../support/client.js';
import { addTotp } from '../support/factors.js';
import { startServer } from '../support/server.js';

const ISSUER = 'https://id.example';

let admin, pages, database;
beforeAll(async () => {
  ({ admin, database } = await startServer({ PUBLIC_URL: ISSUER }));
  pages = admin.accepting('text/html');
});

const pageOf = async ({ id }, client = pages) => (await client.get(`/applications/${id}`)).text;
const cardsOn = (page) => [...page.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, title]) => title);
const fieldsOn = (page) => [...new Set(page.match(/(?<=<(?:input|textarea)[^>]* name=")\w+/g))];
const textOf = (page, id) =>
  new RegExp(`id="${id}">(.*?)</p>`).exec(page)?.[1].replace(/<.*?>/g, '');

/** Sends the form, and gives the next page and the cookie that brought its notice. */
async function submit(fields) {
  const { headers } = await pages.post('/applications', new URLSearchParams(fields));
  const noticed = pages.with({ cookie: headers['set-cookie'][0].split(';')[0] });
  const id = headers.location.split('/').at(-1);
  return { id, noticed, page: await pageOf({ id }, noticed) };
}

test('a product needs only its address, and a second one gets another name', async () => {
  const add = (url) => admin.create('/applications', { product: 'grafana', url });
  expect(await add('https://example.com/charts/?orgId=1#top')).toMatchObject({
    name: 'grafana',
    title: 'Grafana',
    clientId: 'grafana',
    product: 'grafana',
    redirectUris: ['https://example.com/charts/login/generic_oauth'],
    postLogoutRedirectUris: ['https://example.com/charts/login'],
  });
  expect((await add('https://other.example')).name).toBe('grafana-2');
});

test.each([
  [{ product: 'unknown', url: 'https://a.example' }, ['product']],
  [{ product: 'gitea' }, ['url']],
  [{ url: 'https://a.example' }, ['name']],
  [{ url: 'nowhere' }, ['url', 'name']],
])('%j is refused', async (body, fields) => {
  expect(fieldsAtFault(await admin.post('/applications', body))).toEqual([422, ...fields]);
});

test("a product's URIs follow its address until they are edited, and PUT keeps the product", async () => {
  const { id } = await admin.create('/applications', {
    product: 'gitea',
    url: 'https://a.example',
  });
  const path = `/applications/${id}`;
  const moved = await admin.put(path, { ...(await admin.read(path)), url: 'https://b.example' });
  expect(moved.body.redirectUris).toEqual(['https://b.example/user/oauth2/rolebook/callback']);
  await admin.patch(path, { redirectUris: ['https://own.example/'] });
  expect((await admin.patch(path, { url: 'https://c.example' })).body).toMatchObject({
    redirectUris: ['https://own.example/'],
    postLogoutRedirectUris: ['https://c.example/'],
  });
  expect(fieldsAtFault(await admin.patch(path, { product: 'unknown' }))).toEqual([422, 'product']);
  expect((await admin.put(path, {})).body).toMatchObject({ product: 'gitea', url: null });
  expect((await admin.patch(path, { product: null })).body.product).toBeNull();
});

test("a product's back-channel logout URI follows its address until it is cleared", async () => {
  const { id } = await admin.create('/applications', {
    product: 'immich',
    url: 'https://a.example',
  });
  const after = async (changes) =>
    (await admin.patch(`/applications/${id}`, changes)).body.backchannelLogoutUri;
  expect(await after({ url: 'https://b.example' })).toBe(
    'https://b.example/api/oauth/backchannel-logout',
  );
  expect(await after({ backchannelLogoutUri: null })).toBeNull();
});

test("each product's steps hold its new secret once, and no other application's", async () => {
  let earlier = pages;
  for (const { name, title, exampleUrl } of await loadProducts()) {
    const { id, page, noticed } = await submit({ product: name, url: exampleUrl });
    const [, secret] = /id="secret">(.*?)</.exec(page);
    const stepsOn = (text) => /class="setup-steps">(.*?)<\/ol>/s.exec(text)[1];
    expect(cardsOn(page)).toEqual([
      `Set up ${title}`,
      'Sign-ins',
      'Who may enter, and why',
      'Claims',
      'Icon',
      'Settings',
    ]);
    expect(stepsOn(page)).toContain(secret);
    expect(stepsOn(page)).toContain(ISSUER);
    expect(stepsOn(await pageOf({ id }, earlier))).toContain('YOUR_CLIENT_SECRET');
    earlier = noticed;
  }
});

test.each([{ url: "https://a.example/'$(id)" }, { clientId: '$(id)' }, { public: true }])(
  'a product with %j gets plain values, and nothing to paste into a shell',
  async (fields) => {
    const body = { product: 'node-red', url: 'https://a.example', ...fields };
    const page = await pageOf(await admin.create('/applications', body));
    expect([cardsOn(page)[0], page.includes('<pre')]).toEqual(['OpenID Connect', false]);
  },
);

test('a site behind a proxy is shown its blocks, and no secret', async () => {
  const { page } = await submit({ name: 'notes', url: 'https://notes.example' });
  expect(cardsOn(page)).toEqual([
    'Behind a proxy',
    'Sign-ins',
    'Who may enter, and why',
    'Icon',
    'Settings',
  ]);
  expect(page).not.toContain('id="secret"');
});

test('each choice has a form of its own, which comes back when it is refused', async () => {
  const { text } = await pages.get('/applications/add');
  const choices = text.match(/\/applications\/add\?(?:kind=\w+|product=immich)/g);
  expect(choices).toHaveLength(6);
  for (const choice of choices) {
    const fields = fieldsOn((await pages.get(choice)).text);
    const values = {
      product: 'immich',
      url: 'nowhere',
      public: 'false',
      deviceFlow: 'false',
      requiresSecondFactor: 'false',
    };
    const form = new URLSearchParams(fields.map((name) => [name, values[name] ?? '']));
    const refused = await pages.post('/applications', form);
    expect([choice, refused.status, fieldsOn(refused.text)]).toEqual([choice, 422, fields]);
  }
});

test('the pages count who may enter, and warn when USER leaves people out', async () => {
  const application = await admin.create('/applications', { name: 'counted', roles: ['USER'] });
  const path = `/applications/${application.id}`;
  await admin.create('/roles', { name: 'STAFF', includes: ['USER'] });
  await admin.create('/roles', { name: 'SALES' });
  await admin.patch('/users/1', { roles: ['ADMIN', 'STAFF'] });
  const ann = await admin.enrol('ann', { roles: ['STAFF', 'USER'] });
  await admin.create('/users', { username: 'off', role: 'SALES', enabled: false });
  const form = async () => (await pages.get('/applications/add?kind=proxy')).text;
  expect(`${await form()}${await pageOf(application)}`).not.toContain('user-warning');

  await admin.create('/users', { username: 'imported', role: 'SALES' });
  const roles = ['SALES', { name: 'STAFF', expiresAt: inMs(60_000) }];
  await admin.create('/users', { username: 'former', roles });
  await database.query('UPDATE grants SET expires_at = 1 WHERE expires_at IS NOT NULL');
  const page = await pageOf(application);
  expect(textOf(page, 'entry-counts')).toBe(
    '2 of 4 enabled users may enter. 2 users may not, for lack of a role below.',
  );
  expect(textOf(page, 'user-warning')).toContain('refuses 2 enabled users');
  expect(await form()).toContain('leaves out 2 of 4 enabled users');

  await addTotp(ann.client, ann.path);
  await admin.patch(path, { roles: [], requiresSecondFactor: true });
  const open = await pageOf(application);
  expect([textOf(open, 'entry-counts'), textOf(open, 'user-warning')]).toEqual([
    '1 of 4 enabled users may enter. 3 users must first add a second factor.',
    undefined,
  ]);
});
