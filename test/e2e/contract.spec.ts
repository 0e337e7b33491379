import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { FORMS, HAL, HOUR, inMs } from '../support/client.js';
import { startMailServer } from '../support/mail.js';
import { startServer } from '../support/server.js';

let admin, anonymous, url, document, operations, callers, ajv, other;

beforeAll(async () => {
  const mail = await startMailServer();
  // A refused mail stays in the outbox, for the crawl to find.
  mail.refuseRecipient = () => '550 No such user';
  ({ admin, anonymous, url } = await startServer(mail.settings));
  await admin.create('/roles', {
    name: 'DESK',
    permissions: ['users:read', 'users:write'],
    includes: ['GUEST'],
    approvers: 'DESK',
  });
  other = await admin.enrol('other', {
    email: 'other@example.com',
    roles: ['USER', { name: 'DESK', expiresAt: inMs(HOUR) }],
  });
  await admin.create('/applications', {
    name: 'wiki',
    url: 'https://wiki.example',
    roles: ['USER'],
  });
  await admin.create('/providers', {
    name: 'company',
    issuer: 'https://login.example',
    clientId: 'rolebook',
    clientSecret: 'secret',
    roles: ['USER'],
    groupRoles: [{ group: 'desk', role: 'DESK' }],
  });
  callers = { ADMIN: admin };
  for (const role of ['USER', 'GUEST', 'DESK'])
    callers[role] = (await admin.enrol(role, { role })).client;
  for (const id of [other.id, 1, 3, 4])
    await admin.create(`/users/${id}/tokens`, { name: 'script' });
  for (const client of [admin, other.client])
    await client.create('/requests', { role: 'DESK', hours: 1, reason: 'Cover' });
  callers.READER = admin.bearing(
    (await admin.create('/users/1/tokens', { name: 'reader', readOnly: true })).secret,
  );

  document = await anonymous.read('/openapi.json');
  operations = Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({
      path,
      method: method.toUpperCase(),
      ...operation,
    })),
  );
  ajv = addFormats(new Ajv({ strict: false }));
  ajv.addSchema(document, 'api');
});

function expectDocumented(method, href, { status, headers, body }) {
  const { pathname } = new URL(href, url);
  const fits = ({ path }) => new RegExp(`^${path.replace(/\{\w+\}/g, '\\d+')}$`).test(pathname);
  const { path, responses } = operations.find(
    (operation) => operation.method === method && fits(operation),
  );
  const key = status < 400 ? status : 'default';
  expect(responses[key]).toBeDefined();
  if (body === undefined) return;
  const pointer = [
    'paths',
    path,
    method.toLowerCase(),
    'responses',
    key,
    'content',
    headers['content-type'].split(';')[0],
    'schema',
  ];
  const validate = ajv.getSchema(
    `api#/${pointer.map((part) => String(part).replaceAll('/', '~1')).join('/')}`,
  );
  expect([method, href, validate(body) ? null : validate.errors]).toEqual([method, href, null]);
}

function* valuesUnder(key, value) {
  if (typeof value !== 'object' || value === null) return;
  if (value[key]) yield value[key];
  for (const inner of Object.values(value)) yield* valuesUnder(key, inner);
}

async function crawl(client) {
  const pages = new Map([[`${url}/`, undefined]]);
  for (const href of pages.keys()) {
    const response = await client.get(href);
    expect([href, response.status]).toEqual([href, 200]);
    expectDocumented('GET', href, response);
    pages.set(href, response.body);
    for (const link of valuesUnder('href', response.body)) {
      const target = link.replace(/\{.*\}/, '');
      if (!pages.has(target)) pages.set(target, undefined);
    }
  }
  return pages;
}

describe.each([
  [
    'ADMIN',
    [
      'self',
      'me',
      'users',
      'roles',
      'applications',
      'requests',
      'audit',
      'sign-ins',
      'providers',
      'connections',
      'outbox',
      'appearance',
      'config',
    ],
  ],
  ['DESK', ['self', 'me', 'users', 'applications', 'requests']],
  ['USER', ['self', 'me', 'roles', 'applications', 'requests']],
  ['GUEST', ['self', 'me', 'applications', 'requests']],
])('%s', (who, rels) => {
  test.each(['application/json', HAL, FORMS])(
    'can follow every link in %s, and each answer fits the OpenAPI document',
    async (type) => {
      const pages = await crawl(callers[who].accepting(type));
      const root = pages.get(`${url}/`);
      expect(root.links?.map((link) => link.rel) ?? Object.keys(root._links)).toEqual(rels);
      expect(pages.size).toBeGreaterThan(6);
    },
  );
});

test.each([
  [
    'ADMIN',
    [
      'add-member',
      'approve',
      'bulk',
      'change-password',
      'connect-scim',
      'create',
      'delete',
      'deny',
      'grant',
      'import',
      'password-link',
      'remove-member',
      'replace-secret',
      'revoke',
      'send-test',
      'set-icon',
      'set-logo',
      'sign-out',
      'update',
      'withdraw',
    ],
  ],
  [
    'DESK',
    [
      'approve',
      'bulk',
      'change-password',
      'create',
      'delete',
      'deny',
      'grant',
      'password-link',
      'revoke',
      'sign-out',
      'update',
    ],
  ],
  ['GUEST', ['change-password', 'create', 'delete', 'sign-out', 'update']],
  ['READER', []],
])('%s is offered %j, and is not forbidden any of them', async (who, expected) => {
  const offered = [
    ...valuesUnder('_templates', [...(await crawl(callers[who].accepting(FORMS))).values()]),
  ].flatMap(Object.entries);
  expect([...new Set(offered.map(([name]) => name))].toSorted()).toEqual(expected);
  // A stale tag, or an unknown field, shows that the caller got past the policy, and changes nothing.
  const harmless = offered.filter(
    ([, { method, target }]) =>
      method !== 'DELETE' || /^\/(?!outbox)\w+\/\d+$/.test(new URL(target).pathname),
  );
  for (const [, { method, target }] of harmless) {
    const { status } = await callers[who]
      .with({ 'if-match': '"stale"' })
      .send(method, target, method === 'POST' ? { unknown: true } : {});
    expect([method, target, status]).toEqual([
      method,
      target,
      ['POST', 'PUT'].includes(method) ? 422 : 412,
    ]);
  }
});

test('every route refuses anonymous and unentitled callers', async () => {
  const open = {
    'GET /config/schema.json': [200, 200],
    'GET /health': [200, 200],
    'GET /': [401, 200],
    'GET /me': [401, 200],
    'GET /appearance': [401, 200],
    'GET /appearance/logo': [404, 404],
    'GET /applications': [401, 200],
    'GET /applications/{id}': [401, 404],
    'GET /applications/{id}/icon': [401, 404],
    'GET /requests': [401, 200],
    'GET /requests/roles': [401, 200],
    'POST /requests': [401, 400],
    'POST /requests/{id}/approve': [401, 400],
    'POST /requests/{id}/deny': [401, 400],
    'POST /requests/{id}/withdraw': [401, 400],
    'GET /sign-ins': [401, 200],
    'GET /sign-ins/{id}': [401, 404],
    'GET /auth/check': [401, 200],
  };
  expect(operations).toHaveLength(96);
  for (const { method, path } of operations) {
    const href = path
      .replace('{id}', other.id)
      .replace('{roleId}', '2')
      .replace(/\{\w+Id\}/, '1');
    const responses = [
      await anonymous.send(method, href, '{broken'),
      await callers.GUEST.send(method, href, '{broken'),
    ];
    expect([method, path, ...responses.map(({ status }) => status)]).toEqual([
      method,
      path,
      ...(open[`${method} ${path}`] ?? [401, 403]),
    ]);
    for (const response of responses) expectDocumented(method, href, response);
    if (method === 'GET' || path === '/config/plan') continue;
    expect([path, (await callers.READER.send(method, href, {})).status]).toEqual([path, 403]);
  }
});

test.each(['application/json', HAL, FORMS])(
  'the answers to writes in %s fit the OpenAPI document',
  async (type) => {
    const send = async (method, href, body, status) => {
      const response = await admin.accepting(type).send(method, href, body);
      expect([method, href, response.status]).toEqual([method, href, status]);
      expectDocumented(method, href, response);
      return response.headers.location;
    };
    const role = await send('POST', '/roles', { name: 'BRIEF', includes: [2] }, 201);
    const user = await send('POST', '/users', { username: 'brief' }, 201);
    await send('POST', '/users', { username: 'brief' }, 409);
    await send('PUT', user, { username: 'briefer' }, 200);
    await send('PATCH', role, { description: 'Soon gone' }, 200);
    await send('POST', `${user}/password`, { password: 'long enough' }, 204);
    await send('POST', '/users/import?dryRun=true', 'login\nnew', 200);
    await send('POST', '/users/import', 'login\nadmin', 422);
    await send('POST', '/outbox/test', { recipient: 'brief@example.com' }, 200);
    const grant = await send('POST', `${user}/roles`, { role: 'BRIEF' }, 201);
    const token = await send('POST', `${user}/tokens`, { name: 'script' }, 201);
    for (const href of [token, grant, user, role]) await send('DELETE', href, undefined, 204);
  },
);

test('every field of a request body has a type, as generators need', () => {
  const bodies = operations.map(({ requestBody }) => requestBody);
  const untyped = [...valuesUnder('properties', bodies)]
    .flatMap(Object.entries)
    .filter(([, field]) => !['type', '$ref', 'anyOf', 'oneOf', 'allOf'].some((key) => field[key]));
  expect(untyped).toEqual([]);
});

test.each(['application/json', HAL, FORMS])(
  'what a GET returns in %s fits the documented body of a PUT',
  async (type) => {
    for (const [path, href] of [
      ['/users/{id}', other.path],
      ['/providers/{id}', '/providers/1'],
      ['/roles/{id}', `/roles/${other.roles[1].id}`],
    ]) {
      const { schema } = document.paths[path].put.requestBody.content['application/json'];
      ajv.validate(schema, await admin.accepting(type).read(href));
      expect(ajv.errors).toBeNull();
    }
  },
);

test("a template's constraints are those that the server enforces", async () => {
  const { create } = (await admin.accepting(FORMS).read('/users'))._templates;
  expect(create).toMatchObject({
    method: 'POST',
    target: `${url}/users`,
    contentType: 'application/json',
  });
  // The filler below is no language tag.
  const limited = create.properties.filter(
    ({ name, maxLength, options }) => maxLength && !options && name !== 'language',
  );
  expect(limited.map(({ name }) => name)).toEqual([
    'username',
    'email',
    'firstName',
    'lastName',
    'mobile',
    'password',
  ]);
  for (const { name, maxLength, regex } of limited) {
    const post = async (value) =>
      (await admin.post('/users', { username: `limit ${name}`, [name]: value })).status;
    expect([
      name,
      await post('x@'.padEnd(maxLength + 1, 'x')),
      await post('x@'.padEnd(maxLength, 'x')),
    ]).toEqual([name, 422, 201]);
    if (!regex) continue;
    expect([new RegExp(regex, 'v').test('x@\u0007'), await post('x@\u0007')]).toEqual([false, 422]);
  }
});

test('the reference page lists every route, and needs no other host', async () => {
  const { text } = await anonymous.get('/docs');
  for (const { path } of operations) expect(text).toContain(`<code>${path}</code>`);
  expect(text).not.toMatch(/(src|href)="(https?:)?\/\//);
});
