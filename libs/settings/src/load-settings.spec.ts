import { resolve } from 'node:path';
import { loadSettings } from './load-settings.js';

const load = (environment) => loadSettings(environment, 'no-such-file');

test('the defaults need no setting, and an empty value is no value', () => {
  expect(load({ PORT: '' })).toMatchObject({
    host: '127.0.0.1',
    port: 8080,
    database: { dialect: 'sqlite', path: resolve('data/rolebook.db') },
    admin: { username: 'admin', password: undefined },
    trustedProxies: [],
  });
});

test('the template, as it is, changes nothing', () => {
  expect(loadSettings({}, '.env.example')).toEqual(load({}));
});

test('a MySQL URL is taken apart and unescaped', () => {
  expect(load({ DATABASE_URL: 'mysql://me:p%40ss@[::1]/book?ssl=true' }).database).toEqual({
    dialect: 'mysql',
    host: '::1',
    port: 3306,
    username: 'me',
    password: 'p@ss',
    database: 'book',
    tls: { verify: 'identity' },
  });
});

test.each([
  ['', undefined],
  ['ssl=false', undefined],
  ['ssl-mode=DISABLED', undefined],
  ['sslmode=disable', undefined],
  ['ssl-mode=REQUIRED', 'nothing'],
  ['sslmode=require', 'nothing'],
  ['ssl-mode=VERIFY_CA', 'identity'],
  ['sslMode=Verify_Identity', 'identity'],
  ['ssl_mode=verify-full', 'identity'],
])('a MySQL URL with "?%s" verifies: %s', (query, verify) => {
  const { tls } = load({ DATABASE_URL: `mysql://me@host/book?${query}` }).database;
  expect(tls).toEqual(verify && { verify });
});

test.each([
  ['PORT', '65536'],
  ['DATABASE_URL', 'postgres://me:hunter2@host/db'],
  ['DATABASE_URL', 'mysql://me:hunter2@host'],
  ['DATABASE_URL', 'mysql://me:hunter2%@host/db'],
  ['DATABASE_URL', 'mysql://me@host/db?password=hunter2'],
  ['DATABASE_URL', 'mysql://me:hunter2@host/db?ssl-mode=PREFERRED'],
  ['DATABASE_URL', 'mysql://me:hunter2@host/db?ssl=true&ssl-mode=DISABLED'],
  ['DATABASE_URL', 'mysql://me:hunter2@host/db?ssl-ca=no-such-file'],
  ['DATABASE_URL', 'mysql://me:hunter2@host/db?ssl-ca=package.json'],
  ['DATABASE_URL', 'sqlite::memory:'],
  ['PUBLIC_URL', 'example.com/hunter2'],
  ['PUBLIC_URL', 'https://example.com/?hunter2'],
  ['TRUST_PROXY', '10.0.0.0/33'],
  ['LOG_LEVEL', 'loud'],
  ['ADMIN_PASSWORD_FILE', 'no-such-file'],
])('a bad %s (%s) is named, and its secret is not repeated', (name, value) => {
  expect(() => load({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*hunter2)`));
});

test.each([
  ['needs an ENCRYPTION_KEY beside it', undefined],
  ['must differ from ENCRYPTION_KEY', 'a'.repeat(32)],
])('a fallback key %s', (problem, ENCRYPTION_KEY) => {
  expect(() => load({ ENCRYPTION_KEY, ENCRYPTION_KEY_FALLBACK: 'a'.repeat(32) })).toThrow(
    `ENCRYPTION_KEY_FALLBACK ${problem}.`,
  );
});
