import * as fc from 'fast-check';
import { basic, FORMS, HAL, linkIn, PASSWORD } from '../support/client.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let admin, anonymous, run, url;
beforeAll(async () => ({ admin, anonymous, run, url } = await startServer({ LOG_LEVEL: 'debug' })));

test.each([
  ['*/*', 'application/json'],
  [`${HAL};q=0.5, ${FORMS}`, FORMS],
  [`text/html;q=0.7, ${HAL};q=0.9, application/json;q=0.8`, HAL],
  ['application/json; charset=UTF-8', 'application/json'],
  ['application/json;q=0, application/*', HAL],
  ['text/html,application/xhtml+xml,*/*;q=0.8', 'text/html'],
])('Accept: %s gives %s', async (accept, type) => {
  const { headers } = await admin.accepting(accept).get('/users');
  expect([headers['content-type'], headers.vary]).toEqual([
    `${type}; charset=utf-8`,
    expect.stringContaining('Accept'),
  ]);
  expect(linkIn({ headers }, 'first')).toBe(`${url}/users`);
});

test.each([
  [400, 'POST', '/users', '{"username":', {}],
  [400, 'POST', '/users', Buffer.from('{"username":"\xe9"}', 'latin1'), {}],
  [400, 'POST', '/users', 'username=%E9', { 'content-type': 'application/x-www-form-urlencoded' }],
  [400, 'POST', '/users?notify=true', '{"username":"x"}', {}],
  [400, 'POST', '/users', '{"username":"x"}', { host: 'a b' }],
  [400, 'GET', '/users/%zz', undefined, {}],
  [400, 'GET', '/users/export?colour=', undefined, {}],
  [404, 'GET', '/nowhere', undefined, {}],
  [404, 'GET', '/users/one', undefined, {}],
  [404, 'GET', '/users/01', undefined, {}],
  [404, 'DELETE', `/roles/${'9'.repeat(200)}`, undefined, {}],
  [405, 'DELETE', '/audit', undefined, {}],
  [405, 'PUT', '/audit/1', '{}', {}],
  [406, 'POST', '/users', '{"username":"x"}', { accept: 'application/xml' }],
  [413, 'POST', '/users', `{"username":"${'x'.repeat(1 << 20)}"}`, {}],
  [415, 'POST', '/users', '<user/>', { 'content-type': 'text/xml' }],
  [422, 'POST', '/users', '[]', {}],
])(
  'a %d for %s %s is a problem, and writes nothing',
  async (status, method, path, body, headers) => {
    const response = await admin.with(headers).send(method, path, body);
    expect(response.headers['content-type']).toContain('application/problem+json');
    expect([response.status, response.body]).toMatchObject([
      status,
      { status, title: expect.any(String), detail: expect.any(String) },
    ]);
    expect(await admin.read('/users')).toHaveLength(1);
  },
);

test('a 405 lists the methods, and a 401 has the challenge', async () => {
  expect((await admin.put('/users', {})).headers.allow).toBe('GET, HEAD, POST');
  expect((await anonymous.get('/')).headers['www-authenticate']).toBe(
    'Basic realm="rolebook", charset="UTF-8"',
  );
});

test.each([
  ['/me', '*/*'],
  ['/me', 'text/html'],
  ['/auth/check', '*/*'],
])('at %s as %s, only a bad Bearer token adds the Bearer challenge', async (path, type) => {
  const challengeTo = async (client) =>
    (await client.accepting(type).get(path)).headers['www-authenticate'];
  const released = 'Basic realm="rolebook", charset="UTF-8"';
  expect(await challengeTo(anonymous.bearing('rbk_wrong'))).toBe(
    `Bearer realm="rolebook", error="invalid_token", ${released}`,
  );
  expect(await challengeTo(anonymous.as('nobody'))).toBe(released);
});

test('the check lets a read-only token use the safe methods, whichever header names them', async () => {
  const { secret } = await admin.create('/users/1/tokens', { name: 'reader', readOnly: true });
  const verdicts = (client, method) =>
    Promise.all(
      [
        { 'x-forwarded-method': method },
        { 'x-original-method': method },
        { 'x-forwarded-method': method, 'x-original-method': 'GET' },
        { 'x-forwarded-method': 'GET', 'x-original-method': method },
      ].map((headers) => client.with(headers).status('/auth/check')),
    );
  const reader = anonymous.bearing(secret);
  for (const method of ['GET', 'HEAD', 'OPTIONS', 'PROPFIND', 'QUERY', 'REPORT', 'SEARCH', 'TRACE'])
    expect([method, ...(await verdicts(reader, method))]).toEqual([method, 200, 200, 200, 200]);
  for (const method of ['DELETE', 'POST', 'PROPPATCH', 'LOCK', 'UNHEARD', 'get', 'GET, PUT', ''])
    expect([method, ...(await verdicts(reader, method))]).toEqual([method, 403, 403, 403, 403]);
  expect(await verdicts(admin, 'DELETE')).toEqual([200, 200, 200, 200]);
});

describe('links', () => {
  const selfOf = async (client, path = '/me') =>
    (await client.accepting(HAL).read(path))._links.self.href;
  const forwarded = {
    'x-forwarded-host': 'id.example',
    'x-forwarded-proto': 'https',
    'x-forwarded-prefix': '/dir/',
  };

  test('follow a trusted proxy', async () => {
    expect(await selfOf(admin.with(forwarded))).toBe('https://id.example/dir/users/1');
    expect(await selfOf(admin.with({ ...forwarded, 'x-forwarded-port': '443' }))).toBe(
      'https://id.example/dir/users/1',
    );
    expect(await selfOf(admin.with({ ...forwarded, 'x-forwarded-port': '8443' }))).toBe(
      'https://id.example:8443/dir/users/1',
    );
    expect(await admin.with({ 'x-forwarded-prefix': '//evil.example' }).status('/me')).toBe(400);
  });

  test.each([
    { host: 'x:99999' },
    { host: '256.0.0.1' },
    { host: 'x.1' },
    { host: '[:::]' },
    { 'x-forwarded-host': 'x:65536' },
    { 'x-forwarded-port': '65536' },
    { 'x-forwarded-prefix': '/a b' },
  ])('cannot be made from %j, which is a 400', async (headers) => {
    const browser = anonymous.accepting('text/html').with(headers);
    expect([await browser.status('/login'), await admin.with(headers).status('/me')]).toEqual([
      400, 400,
    ]);
  });

  test.each([
    ['/..#', '/'],
    ['/.%2E#x', '/'],
    ['/..%2Fother', '/'],
    ['/users/..;/..;/other', '/'],
    ['/users?q=../..#top', '/users?q=../..#top'],
  ])('keep the prefix after a sign-in that is to return to %s', async (next, path) => {
    const { headers } = await anonymous
      .with(forwarded)
      .post(`/login?${new URLSearchParams({ next })}`, { username: 'admin', password: PASSWORD });
    expect(headers.location).toBe(`https://id.example/dir${path}`);
  });

  test('ignore any other', async () => {
    const other = await startServer({ TRUST_PROXY: '192.0.2.0/24' });
    expect(await selfOf(other.admin.with(forwarded))).toBe(`${other.url}/users/1`);
    await other.anonymous.from('198.51.100.1').get('/nowhere');
    await until('the log', () => other.run.stderr.includes('"address":"127.0.0.1"'));
  });

  test.each([
    ['/dir', ['/me', '/dir/me']],
    ['/auth', ['/me']],
  ])('start with a PUBLIC_URL that has the prefix %s', async (prefix, paths) => {
    const other = await startServer({ PUBLIC_URL: `https://example.com${prefix}/` });
    for (const path of paths)
      expect(await selfOf(other.admin.with(forwarded), path)).toBe(
        `https://example.com${prefix}/users/1`,
      );
    expect(await other.admin.status('/auth/check')).toBe(200);
  });
});

describe('If-None-Match on a write', () => {
  const unless = (tags) => admin.with({ 'if-none-match': tags });

  test.each([
    ['/users', { username: 'kept' }, { lastName: 'Changed' }],
    ['/roles', { name: 'KEPT' }, { description: 'Changed' }],
  ])('to one of %s gives 412 if it matches', async (collection, body, change) => {
    const { location, etag } = (await admin.post(collection, body)).headers;
    const changed = { ...body, ...change };
    for (const client of [
      unless('*'),
      unless(etag),
      unless(`"other", W/${etag}`),
      unless('*').with({ 'if-match': etag }),
    ]) {
      const responses = [
        await client.put(location, changed),
        await client.patch(location, change),
        await client.delete(location),
      ];
      expect(responses.map(({ status }) => status)).toEqual([412, 412, 412]);
    }
    expect((await admin.get(location)).headers.etag).toBe(etag);
    expect((await unless('"other"').put(location, changed)).body).toMatchObject(change);
    expect((await unless(etag).delete(location)).status).toBe(204);
    expect((await unless('*').put(location, changed)).status).toBe(404);
  });

  test.each([
    ['/users/1/tokens', { name: 'kept' }],
    ['/users/1/roles', { role: 'GUEST' }],
  ])('to one of %s, which has no tag, matches only as *', async (collection, body) => {
    const { location } = (await admin.post(collection, body)).headers;
    expect((await unless('*').delete(location)).status).toBe(412);
    expect((await unless('"other"').delete(location)).status).toBe(204);
  });
});

test('a request id stands in the response, the problem and the log, and no secret does', async () => {
  const { secret } = await admin.create('/users/1/tokens', { name: 'logged' });
  await admin.bearing(secret).get(`/me?access_token=${secret}`);
  await admin.post('/users', `{"password": ${PASSWORD}}`);
  const { headers, body } = await admin.with({ 'x-request-id': 'trace-7' }).get('/nowhere%0a"');
  expect([headers['x-request-id'], body.requestId]).toEqual(['trace-7', 'trace-7']);
  await until('the log', () => run.stderr.includes('trace-7'));
  const lines = run.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.at(-1)).toMatchObject({ level: 'info', requestId: 'trace-7', status: 404 });
  for (const text of [secret, PASSWORD, basic('admin', PASSWORD).slice(6), '$argon2'])
    expect(run.stderr).not.toContain(text);
});

test('metrics need their permission, and count by route', async () => {
  await admin.create('/roles', { name: 'MONITOR', permissions: ['metrics:read'] });
  const { client } = await admin.enrol('prometheus', { role: 'MONITOR' });
  await admin.get('/users/1/authorities');
  const { text, headers } = await client.get('/metrics');
  expect(headers['content-type']).toContain('text/plain');
  expect(text).toContain(
    'rolebook_http_request_duration_seconds_count{method="GET",route="/users/:id/authorities",status="200"} 1\n',
  );
  expect(text).toContain('process_resident_memory_bytes');
});

describe('no generated input gives a 500', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string(),
    fc.constantFrom(
      '',
      ' ',
      '\0',
      '\ud800',
      '__proto__',
      'USER',
      '1',
      '-1',
      '1e99',
      'true',
      "'",
      '%',
      'a@b',
      '2099-01-01T00:00:00Z',
      '0000-01-01T00:00:00+23:59',
      'x'.repeat(300),
    ),
  );
  const keyed = (keys, values) =>
    fc.dictionary(fc.constantFrom(...keys.split(' ')), values, { maxKeys: 3 });
  const scalar = fc.oneof(
    text,
    fc.boolean(),
    fc.integer({ min: -1, max: 6 }),
    fc.double(),
    fc.maxSafeInteger(),
    fc.constant(null),
  );
  const nested = keyed('id name description expiresAt username email role', scalar);
  const fields =
    'username email firstName enabled role roles password passwordHash name description permissions includes users expiresAt readOnly __proto__ constructor';
  const object = keyed(
    fields,
    fc.oneof(scalar, nested, fc.array(fc.oneof(scalar, nested), { maxLength: 3 })),
  );
  const encode = (value) => encodeURIComponent(value.toWellFormed());
  const holds = (arbitraries, send, numRuns) =>
    fc.assert(
      fc.asyncProperty(fc.tuple(...arbitraries), async (values) =>
        expect((await send(...values)).status).toBeLessThan(500),
      ),
      { numRuns },
    );
  const accept = fc.constantFrom('*/*', FORMS, 'text/html');

  test('as a body', async () => {
    const { path } = await admin.enrol('target');
    const routes = [
      'POST /users',
      `PUT ${path}`,
      `PATCH ${path}`,
      `POST ${path}/roles`,
      `POST ${path}/tokens`,
      `POST ${path}/password`,
      'POST /roles',
      'PATCH /roles/3',
      'POST /users/import?createRoles=true',
      'POST /login',
    ];
    const body = fc.oneof(
      object,
      fc.tuple(object, fc.nat()).map(([value, n]) => ({ username: `u${n}`, ...value })),
      fc.tuple(object, fc.nat()).map(([value, n]) => ({ name: `r${n}`, ...value })),
      fc.array(object, { maxLength: 3 }),
      keyed(fields, text).map((value) => new URLSearchParams(value)),
      fc.json(),
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    );
    await holds(
      [fc.constantFrom(...routes), body, accept],
      (route, value, type) => admin.accepting(type).send(...route.split(' '), value),
      1200,
    );
  });

  test('as an id or a query', async () => {
    const paths = fc.constantFrom(
      '/users/$',
      '/users/$/delete',
      '/users/1/roles/$',
      '/users/1/tokens/$',
      '/roles/$/users',
      '/audit/$',
      '/assets/$',
      '/$',
    );
    await holds(
      [paths, text, accept],
      (path, id, type) => admin.accepting(type).get(path.replace('$', encode(id))),
      200,
    );
    const place = fc.tuple(
      fc.constantFrom('id,asc', 'id,desc'),
      fc.constantFrom('after', 'before'),
      scalar,
      scalar,
      fc.constant(null),
    );
    const cursor = place.map((value) => Buffer.from(JSON.stringify(value)).toString('base64url'));
    const lists = fc.constantFrom(
      '/users',
      '/roles',
      '/roles/2/users',
      '/audit',
      '/users/export',
      '/auth/check',
      '/login',
    );
    const names = fc.constantFrom(
      ...'q username role name size page sort cursor actor user since until permission next __proto__'.split(
        ' ',
      ),
    );
    await holds(
      [lists, names, fc.oneof(text, cursor), accept],
      (path, name, value, type) => admin.accepting(type).get(`${path}?${name}=${encode(value)}`),
      700,
    );
  });

  test('as an Authorization header or a cookie', async () => {
    const printable = fc.string({
      unit: fc
        .integer({ min: 32, max: 255 })
        .filter((code) => code !== 127)
        .map((code) => String.fromCharCode(code)),
    });
    const value = fc.oneof(
      printable,
      fc
        .tuple(fc.constantFrom('Basic ', 'Bearer ', 'bearer rbk_', 'rolebook_session='), printable)
        .map((parts) => parts.join('')),
      fc.tuple(text, text).map(([username, password]) => basic(username, password)),
      fc
        .uint8Array()
        .map((bytes) => `Basic ${Buffer.from([...bytes, 58, ...bytes]).toString('base64')}`),
    );
    // Each from a network of its own, or a name that comes up ten times would be throttled.
    let sent = 0;
    const send = async (name, header) => {
      const response = await anonymous
        .from(`2001:db8:${(++sent).toString(16)}::1`)
        .with({ [name]: header })
        .get('/me');
      expect(response.status).toBe(401);
      return response;
    };
    await holds([fc.constantFrom('authorization', 'authorization', 'cookie'), value], send, 200);
  });
});
