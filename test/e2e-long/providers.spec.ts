import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Vault } from '@rolebook/database';
import { tempFolder } from '../support/cleanup.js';
import { fieldsAtFault, FORMS, HAL, names, walk } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { rolebook, startServer } from '../support/server.js';

// No sign-in starts here, so the guard on outbound connections shows that saving makes none.

const ENCRYPTION_KEY = 'a key of more than thirty-two characters';
const SECRET = 'the-secret-of-the-provider';
const CLIENT = { clientId: 'rolebook', clientSecret: SECRET };
const ISSUER = 'https://login.example';

let server, admin, database, url;
let providers = 0;
let links = 0;

beforeAll(async () => {
  server = await startServer({ ENCRYPTION_KEY });
  ({ admin, database, url } = server);
  for (const name of ['STAFF', 'OPS']) await admin.create('/roles', { name });
});

const body = (fields = {}) => ({ name: `p${++providers}`, issuer: ISSUER, ...CLIENT, ...fields });

async function add(fields = {}) {
  const provider = await admin.create('/providers', body(fields));
  return { ...provider, path: `/providers/${provider.id}` };
}

async function link({ id }) {
  const user = await admin.create('/users', { username: `linked${++links}` });
  await database.query(
    `INSERT INTO identities (id, user_id, provider_id, subject, subject_hash, created_at)
     VALUES (${links}, ${user.id}, ${id}, 'sub${links}', 'hash${links}', 1)`,
  );
}

const linksOf = ({ id }, from = database) =>
  from.query(`SELECT * FROM identities WHERE provider_id = ${id} ORDER BY id`);
const latestEvents = (count) => admin.read(`/audit?size=${count}`);
const faultsOf = ({ status, body: { errors } }) => [
  status,
  ...errors.map(({ field, code }) => `${field} ${code}`),
];

async function storedSecret({ id }, from = database) {
  const [row] = await from.query(`SELECT client_secret FROM providers WHERE id = ${id}`);
  return row.client_secret;
}

const opened = (stored) => new Vault({ encryptionKey: ENCRYPTION_KEY } as never).open(stored);

describe('the fields', () => {
  test('a provider has defaults, and names its callback address', async () => {
    const { body: created, headers } = await admin.post('/providers', body({ name: 'company' }));
    const self = `${url}/providers/${created.id}`;
    expect([headers.location, created]).toEqual([
      self,
      {
        id: created.id,
        name: 'company',
        title: 'company',
        enabled: true,
        kind: 'oidc',
        issuer: ISSUER,
        clientId: 'rolebook',
        callbackUri: `${url}/login/providers/company/callback`,
        domains: [],
        organization: null,
        createUsers: false,
        roles: [],
        groupRoles: [],
        trustsSecondFactor: false,
        links: [{ rel: 'self', href: self }],
      },
    ]);
    expect(await admin.read(self)).toEqual(created);
  });

  test.each([
    [{ kind: 'google', issuer: null }, 'Google', 'https://accounts.google.com'],
    [{ kind: 'github', issuer: undefined }, 'GitHub', 'https://github.com'],
    [{ kind: 'entra', issuer: `${ISSUER}/tenant/v2.0` }, 'Microsoft', `${ISSUER}/tenant/v2.0`],
    [{ title: 'A', issuer: 'http://localhost:1/common/' }, 'A', 'http://localhost:1/common/'],
    [{ title: 'B', issuer: 'http://[::1]:1' }, 'B', 'http://[::1]:1'],
  ])('%j gives the title %s and the issuer %s', async (fields, title, issuer) => {
    expect(await add(fields)).toMatchObject({ title, issuer });
  });

  test.each([
    [{ name: 'Two Words' }, 'name invalid-application-name'],
    [{ issuer: undefined }, 'issuer value-required'],
    [{ clientId: undefined }, 'clientId value-required'],
    [{ clientSecret: undefined }, 'clientSecret value-required'],
    [{ clientSecret: 'sealed:abc' }, 'clientSecret secret-looks-sealed'],
    [{ kind: 'saml' }, 'kind not-one-of'],
    ...[
      'login.example',
      'http://login.example',
      'http://127.0.0.1.example',
      `${ISSUER}?`,
      `${ISSUER}/#top`,
      'https://me:pw@login.example',
    ].map((issuer) => [{ issuer }, 'issuer invalid-issuer']),
    [
      { issuer: `${ISSUER}/.well-known/openid-configuration` },
      'issuer discovery-document-as-issuer',
    ],
    ...['common', 'Organizations', 'consumers'].map((tenant) => [
      { kind: 'entra', issuer: `${ISSUER}/${tenant}/v2.0` },
      'issuer shared-entra-issuer',
    ]),
    [{ issuer: 'https://login.microsoftonline.com/common/v2.0' }, 'issuer shared-entra-issuer'],
    ...['@example.com', '*.example.com', '.example.com', ''].map((domain) => [
      { domains: [domain] },
      'domains[0] invalid-domain',
    ]),
    [{ organization: 'acme' }, 'organization organization-needs-github'],
    [{ kind: 'github', organization: '../acme' }, 'organization invalid-organization'],
    [{ createUsers: true }, 'createUsers create-users-unlimited'],
    [{ roles: ['NONE'] }, 'roles[0] unknown-role'],
    [{ groupRoles: [{ group: 'a', role: 'NONE' }] }, 'groupRoles[0].role unknown-role'],
  ])('%j is refused: %s', async (fields, fault) => {
    expect(faultsOf(await admin.post('/providers', body(fields)))).toEqual([422, fault]);
  });

  test('a name is unique, and never changes', async () => {
    const { name, path } = await add();
    const taken = await admin.post('/providers', body({ name }));
    const renamed = await admin.patch(path, { name: 'other' });
    expect([taken, renamed].map(fieldsAtFault)).toEqual([
      [409, 'name'],
      [409, 'name'],
    ]);
  });
});

describe('changes', () => {
  const FULL = {
    title: 'Acme',
    enabled: false,
    kind: 'github',
    domains: ['Example.COM', 'example.com'],
    organization: 'acme',
    createUsers: true,
    roles: ['STAFF'],
    groupRoles: [
      { group: 'cn=ops, dc=acme', role: 'OPS' },
      { group: 'cn=ops, dc=acme', role: { name: 'ops' } },
    ],
    trustsSecondFactor: true,
  };

  test.each(['application/json', HAL, FORMS])(
    'what a GET returns in %s can be PUT back, and changes nothing',
    async (type) => {
      const { path } = await add(FULL);
      const client = admin.accepting(type);
      const [read, events] = [await client.read(path), await latestEvents(1)];
      expect(read).toMatchObject({
        domains: ['example.com'],
        groupRoles: [{ group: 'cn=ops, dc=acme', role: 'OPS' }],
      });
      expect((await client.put(path, { ...read, clientSecret: SECRET })).body).toEqual(read);
      expect(await latestEvents(1)).toEqual(events);
    },
  );

  test('PATCH keeps what is absent, and PUT keeps only the connection', async () => {
    const { path, ...provider } = await add(FULL);
    expect((await admin.patch(path, { title: 'New' })).body).toEqual({ ...provider, title: 'New' });
    expect((await admin.put(path, {})).body).toEqual({
      ...provider,
      title: 'GitHub',
      enabled: true,
      domains: [],
      organization: null,
      createUsers: false,
      roles: [],
      groupRoles: [],
      trustsSecondFactor: false,
    });
    expect(opened(await storedSecret(provider))).toBe(SECRET);
  });

  test('a stale version is refused', async () => {
    const { path } = await add();
    const conditional = admin.with({ 'if-match': (await admin.get(path)).headers.etag });
    const statuses = [
      (await conditional.patch(path, { enabled: false })).status,
      (await conditional.patch(path, { enabled: true })).status,
      (await conditional.delete(path)).status,
    ];
    expect(statuses).toEqual([200, 412, 412]);
  });

  test('a new issuer needs the secret again', async () => {
    const { path } = await add();
    expect(faultsOf(await admin.patch(path, { issuer: 'https://other.example' }))).toEqual([
      422,
      'clientSecret new-issuer-needs-secret',
    ]);
  });

  test.each([
    ['a new issuer', (path) => admin.patch(path, { issuer: 'https://other.example', ...CLIENT })],
    ['a new kind', (path) => admin.patch(path, { kind: 'entra' })],
    ['a deletion', (path) => admin.delete(path)],
  ])("%s removes the provider's links, and the event counts them", async (_name, change) => {
    const [provider, other] = [await add(), await add()];
    for (const target of [provider, provider, other]) await link(target);
    await admin.patch(provider.path, { enabled: false, clientId: 'new', clientSecret: 'new' });
    await admin.patch(provider.path, CLIENT);
    expect(await linksOf(provider)).toHaveLength(2);
    await change(provider.path);
    const [event] = await latestEvents(1);
    expect(event.changes.linkedUsers).toEqual({ from: 2, to: 0 });
    expect([(await linksOf(provider)).length, (await linksOf(other)).length]).toEqual([0, 1]);
  });

  test.each([
    ['roles', (role) => [role]],
    ['groupRoles', (role) => [{ group: 'a', role }]],
  ])('a role in %s is audited, and cannot be deleted', async (field, valueOf) => {
    const role = await admin.create('/roles', { name: field });
    const { name, path } = await add({ [field]: valueOf(role.id) });
    const [event] = await admin.read(`/audit?role=${role.id}`);
    expect(event).toMatchObject({ action: 'provider.created', target: { type: 'provider', name } });
    const { status, body: problem } = await admin.delete(`/roles/${role.id}`);
    expect([status, problem.detail]).toEqual([409, expect.stringContaining(`provider ${name}.`)]);
    await admin.patch(path, { [field]: null });
    expect((await admin.delete(`/roles/${role.id}`)).status).toBe(204);
  });
});

describe('the pages', () => {
  const page = async (path) => (await admin.accepting('text/html').get(path)).text;
  const submit = (path, fields = {}) =>
    admin.accepting('text/html').post(path, new URLSearchParams(fields));
  const inputsIn = (html) =>
    [...html.matchAll(/<(?:input|textarea)[^>]* name="(\w+)"/g)].map(([, name]) => name);

  test.each([
    ['google', 'google', []],
    ['entra', 'microsoft', ['issuer']],
    ['github', 'github', ['issuer', 'organization']],
    ['oidc', 'sso', ['issuer']],
  ])('the form for %s has the callback address of %s, and %j', async (kind, name, fields) => {
    const html = await page(`/providers/add?kind=${kind}`);
    expect(html).toContain(`${url}/login/providers/${name}/callback`);
    expect(inputsIn(html).filter((input) => /issuer|organization/.test(input))).toEqual(fields);
  });

  test('a refused form comes back without the secret, and a saved one may leave it out', async () => {
    const fields = { ...body(), kind: 'entra', domains: 'a.example\r\nb.example', roles: '' };
    const refused = await submit('/providers', { ...fields, issuer: `${ISSUER}/common/v2.0` });
    expect([refused.status, refused.text.includes(SECRET)]).toEqual([422, false]);
    expect(refused.text).toContain('Must be the issuer of your own tenant');
    const path = new URL((await submit('/providers', fields)).headers.location, url).pathname;
    await submit(`${path}?_method=PATCH`, { ...fields, title: 'Saved', clientSecret: '' });
    const saved = await admin.read(path);
    expect(saved).toMatchObject({ title: 'Saved', domains: ['a.example', 'b.example'] });
    expect(opened(await storedSecret(saved))).toBe(SECRET);
  });

  test('rows of groups are added and removed one at a time', async () => {
    const { path } = await add({ groupRoles: [{ group: 'staff', role: 'STAFF' }] });
    const row = { group: '<b>a, b & c?', role: 'OPS' };
    for (const sent of [row, row]) await submit(`${path}/group-roles`, sent);
    expect((await admin.read(path)).groupRoles).toEqual([{ group: 'staff', role: 'STAFF' }, row]);
    const html = await page(path);
    expect(html).not.toContain('<b>a');
    const [, remove] = [...html.matchAll(/action="([^"]*group-roles\?[^"]*)"/g)].at(-1);
    await submit(remove.replaceAll('&amp;', '&'));
    expect((await admin.read(path)).groupRoles).toEqual([{ group: 'staff', role: 'STAFF' }]);
  });

  test('they count the links that a new issuer or a deletion would remove', async () => {
    const provider = await add();
    await link(provider);
    for (const path of [provider.path, `${provider.path}/delete`])
      expect(await page(path)).toContain('removes the links of 1 user,');
    expect(await page(provider.path)).toContain(`action="/login/providers/${provider.name}/test"`);
  });
});

test('the list is paged, and only for admins', async () => {
  for (const name of ['zebra', 'aardvark']) await add({ name });
  const all = names(await admin.read('/providers?size=200'));
  expect(names(await walk(admin, '/providers?sort=name&size=7'))).toEqual(all.toSorted());
  const { client } = await admin.enrol('ordinary');
  expect([await client.status('/providers'), await admin.status('/providers/999')]).toEqual([
    403, 404,
  ]);
});

test('the secret is sealed, and in no answer, event or log', async () => {
  const provider = await add();
  const clientSecret = `${SECRET}-2`;
  const answers = [
    await admin.accepting(FORMS).patch(provider.path, { clientSecret }),
    await admin.patch(provider.path, { clientSecret: `${SECRET}\n` }),
    await admin.get('/providers?size=200'),
    await admin.get('/audit?size=200'),
  ];
  expect(await latestEvents(1)).toMatchObject([{ action: 'provider.secret-replaced' }]);
  const stored = await storedSecret(provider);
  expect([stored, opened(stored)]).toEqual([expect.stringMatching(/^sealed:/), clientSecret]);
  const seen = [...answers.map(({ text }) => text), server.run.stdout, await server.log()].join();
  expect([seen.includes(SECRET), seen.includes('sealed:')]).toEqual([false, false]);
});

test('a backup keeps providers and links', async () => {
  const provider = await add({ roles: ['STAFF'], groupRoles: [{ group: 'ops', role: 'OPS' }] });
  await link(provider);
  const file = join(tempFolder(), 'backup');
  await server.command(['backup', file]);
  expect(readFileSync(file, 'utf8')).not.toContain(SECRET);
  const copy = await newDatabase();
  await rolebook(['restore', file], { DATABASE_URL: copy.url, ENCRYPTION_KEY }).ended;
  const restored = await startServer({ ENCRYPTION_KEY }, { database: copy });
  const { text } = await restored.admin.get(provider.path);
  expect(JSON.parse(text.replaceAll(restored.url, url))).toEqual(await admin.read(provider.path));
  expect(await linksOf(provider, copy)).toEqual(await linksOf(provider));
  expect(opened(await storedSecret(provider, copy))).toBe(SECRET);
  expect((await restored.admin.create('/providers', body())).id).toBe(provider.id + 1);
});
