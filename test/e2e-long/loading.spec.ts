import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { rolebook, startServer } from '../support/server.js';

/** The settings that make a process note its imports, and a way to read the packages among them. */
function watchImports() {
  const file = join(tempFolder(), 'imports');
  const env = {
    IMPORTS_FILE: file,
    NODE_OPTIONS: `--import=${resolve('test/support/log-imports.js')}`,
  };
  const packages = () => [
    ...new Set(readFileSync(file, 'utf8').match(/(?<=node_modules\/)(?:@[^/]+\/)?[^/]+/g)),
  ];
  return { env, packages, files: () => readFileSync(file, 'utf8') };
}

test.each([
  ['--version', 0],
  ['--help', 0],
  ['import --help', 0],
  ['import', 2],
  ['config plan', 2],
  ['unknown', 2],
])('rolebook %s loads no package but the parser of arguments', async (line, code) => {
  const { env, packages } = watchImports();
  const run = await rolebook(line.split(' '), env).ended;
  expect([run.code, packages()]).toEqual([code, ['commander']]);
});

test('a server loads a package when it is first used, and a command loads no web server', async () => {
  const { env, packages, files } = watchImports();
  const { admin, database } = await startServer(env);
  const onDemand = [
    '@dagrejs/dagre',
    '@fastify/busboy',
    '@simplewebauthn/server',
    '@streamparser/json',
    '@zxcvbn-ts/language-common',
    'csv-parse',
    'csv-stringify',
    'iconv-lite',
    'oidc-provider',
    'openid-client',
    'otpauth',
    'nodemailer',
    'piscina',
    'saxes',
    'uqr',
    'yaml',
    'yauzl',
  ];
  const loaded = () => packages().filter((name) => onDemand.includes(name));
  expect([loaded(), packages().includes('mysql2')]).toEqual([[], globalThis.DIALECT === 'mysql']);
  expect(['directory', 'ldap'].filter((name) => files().includes(`libs/${name}/`))).toEqual([
    'directory',
  ]);
  expect(files()).not.toContain('products/products.js');
  await admin.get('/users/export');
  expect(loaded()).toEqual(['csv-stringify']);

  const command = watchImports();
  const run = await rolebook(['export'], { ...command.env, DATABASE_URL: database.url }).ended;
  expect([run.code, command.packages().filter((name) => /fastify|swagger/.test(name))]).toEqual([
    0,
    [],
  ]);
  // Later versions load the code of `fetch` with `node:http`.
  const onNode20 = process.version.startsWith('v20.') ? command.files() : '';
  expect(onNode20.match(/internal\/deps\/undici/g)).toEqual(null);
});
