import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { newDatabase } from '../support/database.js';
import { NO_FSYNC, startMariadb } from '../support/mariadb.js';
import { succeed } from '../support/processes.js';
import { rolebook, startServer } from '../support/server.js';

const folder = tempFolder();
const at = (name) => join(folder, name);
/** What `export` says once it has signed in to an empty database. */
const CONNECTED = /holds no Rolebook directory/;
const UNTRUSTED = /self.signed certificate|unable to verify/;
const WRONG_NAME = /IP: 127\.0\.0\.1 is not in the cert's list/;

async function makeCertificate(name, altName) {
  const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
  const leaf = `-CA ca.pem -CAkey ca.key -addext subjectAltName=${altName} -addext basicConstraints=CA:FALSE`;
  const words = `req -x509 -days 2 -subj /CN=${name} -out ${name}.pem ${key} ${altName ? leaf : ''}`;
  await succeed('openssl', words.trim().split(' '), { cwd: folder });
}

function install(name) {
  for (const kind of ['pem', 'key']) copyFileSync(at(`${name}.${kind}`), at(`server.${kind}`));
}

let mariadb, database;
beforeAll(async () => {
  await makeCertificate('ca');
  await makeCertificate('other-ca');
  await makeCertificate('by-address', 'IP:127.0.0.1');
  await makeCertificate('by-name', 'DNS:localhost');
  install('by-address');
  mariadb = await startMariadb([
    ...NO_FSYNC,
    `--ssl-cert=${at('server.pem')}`,
    `--ssl-key=${at('server.key')}`,
  ]);
  atEnd(() => mariadb.remove());
  database = await newDatabase('mysql', mariadb.url);
  // Whoever signs in as this user has used TLS.
  for (const host of ['localhost', '127.0.0.1']) {
    await database.query(`GRANT ALL ON *.* TO tls@'${host}' IDENTIFIED BY 'secret' REQUIRE SSL`);
  }
});

async function present(name) {
  install(name);
  await database.query('FLUSH SSL');
}

async function outcomeOf(url, env = {}) {
  return (await rolebook(['export'], { DATABASE_URL: url, ...env }, { cwd: folder }).ended).stderr;
}

const tlsUrl = (query, { url } = database) => `${url.replace('root@', 'tls:secret@')}?${query}`;

test.each([
  ['by-address', 'ssl-mode=DISABLED', /Access denied/],
  ['by-address', 'ssl-mode=DISABLED&ssl-ca=ca.pem', /cannot have ssl-ca/],
  ['by-address', 'ssl-mode=VERIFY_CA', UNTRUSTED],
  ['by-address', 'ssl-mode=REQUIRED&ssl-ca=other-ca.pem', UNTRUSTED],
  ['by-name', 'ssl-mode=REQUIRED', CONNECTED],
  ['by-name', 'ssl-mode=VERIFY_CA&ssl-ca=ca.pem', CONNECTED],
  ['by-name', 'ssl-ca=ca.pem', WRONG_NAME],
])('at 127.0.0.1, the certificate %s with ?%s gives %s', async (certificate, query, outcome) => {
  await present(certificate);
  expect(await outcomeOf(tlsUrl(query))).toMatch(outcome);
});

test('?ssl=true checks the certificate against the host in the URL, be it a name or an address', async () => {
  const env = { NODE_EXTRA_CA_CERTS: at('ca.pem') };
  const byAddress = tlsUrl('ssl=true');
  const byName = byAddress.replace('127.0.0.1', 'localhost');
  await present('by-name');
  expect(await outcomeOf(byAddress, env)).toMatch(WRONG_NAME);
  expect(await outcomeOf(byName, env)).toMatch(CONNECTED);
  await present('by-address');
  expect(await outcomeOf(byAddress, env)).toMatch(CONNECTED);
  expect(await outcomeOf(byName, env)).toMatch(/Host: localhost\. is not/);
});

test('a server with no TLS is refused', async () => {
  const plain = await startMariadb([...NO_FSYNC, '--skip-ssl']);
  atEnd(() => plain.remove());
  expect(await outcomeOf(`${plain.url}/mysql?sslmode=require`)).toMatch(/does not support secure/);
});

test('the service reads, searches and writes over TLS', async () => {
  await present('by-address');
  const query = `ssl-mode=VERIFY_IDENTITY&ssl-ca=${at('ca.pem')}`;
  const url = tlsUrl(query, await newDatabase('mysql', mariadb.url));
  const { admin } = await startServer({}, { database: { url } });
  await admin.create('/users', { username: 'encrypted' });
  expect(await admin.read('/users?q=crypt')).toMatchObject([{ username: 'encrypted' }]);
});
