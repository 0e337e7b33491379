import { readdirSync, readFileSync } from 'node:fs';
import { DatabaseUnavailable } from '@rolebook/database';
import { listCodes } from '@rolebook/directory';
import { HashingOverloaded } from '@rolebook/passwords';
import { problemOf } from '@rolebook/web';
import { startServer } from '../support/server.js';

const CODES = listCodes().map(({ code }) => code);

let admin, anonymous, ann;
beforeAll(async () => {
  ({ admin, anonymous } = await startServer({ THROTTLE_ACCOUNT_FAILURES: '2' }));
  ann = await admin.enrol('ann');
});

test.each([
  [400, 'invalid-json', () => admin.post('/users', '{"username":')],
  [400, 'malformed-request', () => admin.get('/users/%zz')],
  [401, 'not-signed-in', () => anonymous.get('/users')],
  [403, 'permission-needed', () => ann.client.get('/users')],
  [403, 'admin-needed', () => ann.client.post('/roles', { name: 'OPS' })],
  [404, 'not-found', () => admin.get('/users/999')],
  [404, 'no-such-address', () => admin.get('/nowhere')],
  [405, 'method-not-allowed', () => admin.delete('/audit')],
  [406, 'not-acceptable', () => admin.accepting('application/xml').get('/users')],
  [409, 'last-admin', () => admin.delete('/users/1')],
  [409, 'mail-not-configured', () => admin.post(`${ann.path}/password-link`, { mail: true })],
  [412, 'stale-version', () => admin.with({ 'if-match': '"old"' }).patch(ann.path, {})],
  [413, 'body-too-large', () => admin.post('/users', { username: 'x'.repeat(1 << 20) })],
  [
    415,
    'unsupported-media-type',
    () => admin.with({ 'content-type': 'text/xml' }).post('/users', '<a/>'),
  ],
])('a %d has the code %s', async (status, code, send) => {
  expect((await send()).body).toMatchObject({ status, code });
});

test('a 429 has a code', async () => {
  await admin.enrol('bob');
  for (const guess of ['first guess', 'second guess']) await anonymous.as('bob', guess).get('/me');
  const { body } = await anonymous.as('bob', 'third guess').get('/me');
  expect(body).toMatchObject({ status: 429, code: 'too-many-sign-ins' });
});

test.each([
  [500, 'internal-error', new Error('A bug.')],
  [503, 'database-busy', new DatabaseUnavailable('database-busy')],
  [503, 'hashing-overloaded', new HashingOverloaded()],
])('a failure of the server is a %d with the code %s', (status, code, error) => {
  expect(problemOf(error)).toMatchObject({ status, reason: { code } });
});

test("each fault of a body has a code, from Zod's own rules and from ours", async () => {
  const { body } = await admin.post('/users', {
    username: 'a:b',
    email: 'none',
    enabled: 1,
    password: 'short',
    colour: 'red',
  });
  expect(body).toMatchObject({
    code: 'invalid-input',
    detail:
      'username must have no colon and no control character; email must be an email address; enabled must be true or false; and 2 more.',
  });
  expect(Object.fromEntries(body.errors.map(({ field, code }) => [field, code]))).toEqual({
    username: 'banned-character',
    email: 'invalid-email',
    enabled: 'wrong-type',
    password: 'too-short',
    colour: 'unknown-field',
  });
});

test('so has a fault of a query, and a name that is taken', async () => {
  expect((await admin.get('/roles?sort=colour')).body).toMatchObject({
    code: 'invalid-query',
    errors: [
      {
        field: 'sort',
        code: 'invalid-sort',
        message: 'must be id or name, followed by ,asc or ,desc',
      },
    ],
  });
  expect((await admin.post('/users', { username: 'ann' })).body).toMatchObject({
    code: 'conflicting-input',
    errors: [{ field: 'username', code: 'already-taken', message: 'is already taken' }],
  });
});

test('so has each fault of an import', async () => {
  const { body } = await admin.post('/users/import', 'username,email\ncy,none\nann,\n');
  expect(body).toMatchObject({
    code: 'import-refused',
    detail:
      'The file has 2 faults, so nothing was imported. Row 2: email must be an email address.',
  });
  expect(body.errors).toEqual([
    { row: 2, field: 'email', code: 'invalid-email', message: 'must be an email address' },
    { row: 3, field: 'username', code: 'already-taken', message: 'is already taken' },
  ]);
});

test("a user's text is not taken for a parameter", async () => {
  const { body } = await admin.post(`${ann.path}/roles`, { role: '{faults}$&' });
  expect(body.detail).toBe('role names no role: {faults}$&.');
});

test('/docs lists the codes, and the OpenAPI schema leaves the list open', async () => {
  const page = (await anonymous.accepting('text/html').get('/docs')).text;
  expect(CODES).toContain('last-admin');
  expect(CODES.filter((code) => !page.includes(`<code>${code}</code>`))).toEqual([]);
  const { properties } = (await anonymous.read('/openapi.json')).components.schemas.Problem;
  expect(properties.code).toEqual({ type: 'string' });
  expect(properties.errors.items.properties.code).toEqual({ type: 'string' });
});

test('every code of the catalogue is defined once, and used', () => {
  const source = ['apps', 'libs']
    .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => `${top}/${file}`))
    .filter((file) => /(?<!\.spec)\.tsx?$/.test(file))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  // Only a definition is followed by a colon and a text.
  const definitions = (code) => source.match(new RegExp(`'${code}':\\s+['"\`{]`, 'g')) ?? [];
  expect({
    unused: CODES.filter((code) => !new RegExp(`'${code}'(?!:)`).test(source)),
    notDefinedOnce: CODES.filter((code) => definitions(code).length !== 1),
  }).toEqual({ unused: [], notDefinedOnce: [] });
});
