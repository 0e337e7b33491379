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
    tls: true,
  });
});

test.each([
  ['PORT', '65536'],
  ['DATABASE_URL', 'postgres://me:hunter2@host/db'],
  ['DATABASE_URL', 'mysql://me:hunter2@host'],
  ['DATABASE_URL', 'sqlite::memory:'],
  ['PUBLIC_URL', 'example.com/hunter2'],
  ['PUBLIC_URL', 'https://example.com/?hunter2'],
  ['TRUST_PROXY', '10.0.0.0/33'],
  ['LOG_LEVEL', 'loud'],
  ['ADMIN_PASSWORD_FILE', 'no-such-file'],
])('a bad %s (%s) is named, and its secret is not repeated', (name, value) => {
  expect(() => load({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*hunter2)`));
});
