import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { ExtendedRequest } from 'ldapts';
import { startApache } from '../support/apache.js';
import { atEnd, tempFolder } from '../support/cleanup.js';
import { Client, PASSWORD } from '../support/client.js';
import { startLdapServer, userDn } from '../support/ldap.js';
import { freePort, launch, succeed, whileRunning } from '../support/processes.js';
import { recipe } from '../support/proxies.js';

const ODD = 'Doe, José+1=2';

let admin, ldapUrl, ldapsPort, folder, token, ann;
beforeAll(async () => {
  folder = tempFolder();
  chmodSync(folder, 0o755);
  for (const name of ['server', 'stranger']) {
    const request = `req -x509 -newkey rsa:2048 -nodes -keyout ${name}.key -out ${name}.pem -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`;
    await succeed('openssl', request.split(' '), { cwd: folder });
  }
  ldapsPort = await freePort();
  ({ admin, ldapUrl } = await startLdapServer({
    LDAPS_PORT: String(ldapsPort),
    LDAP_TLS_CERT_FILE: join(folder, 'server.pem'),
    LDAP_TLS_KEY_FILE: join(folder, 'server.key'),
  }));
  token = (await admin.create('/connections/ldap', { username: 'ldap-reader' })).secret;
  await admin.create('/roles', { name: 'Staff' });
  await admin.create('/roles', { name: 'Lead', includes: ['Staff'] });
  ann = await admin.enrol('ann', { email: 'ann@example.com', roles: ['Lead'] });
  await admin.enrol(ODD, { roles: ['Staff'] });
  await admin.enrol('bob', { email: 'bob@example.com' });
});

const recipeFor = (heading, url = ldapUrl) =>
  recipe('ldap.md', heading, { 'ldap://127.0.0.1:3389': url, rbk_TOKEN: token });

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** What `attempt` gives while Ann is disabled. */
async function whileAnnIsGone(attempt) {
  await admin.patch(ann.path, { enabled: false });
  return attempt().finally(() => admin.patch(ann.path, { enabled: true }));
}

test("ldapsearch finds a role's holders: plainly, by StartTLS and over TLS, from a server that it can verify", async () => {
  const run = (line, authority) =>
    launch('sh', ['-ec', line], {
      env: { LDAPTLS_CACERT: join(folder, `${authority}.pem`), LDAPTLS_REQCERT: 'demand' },
    }).ended;
  const secure = [
    recipeFor('ldapsearch').replace('-xLLL', '-xLLL -ZZ'),
    recipeFor('ldapsearch', `ldaps://127.0.0.1:${ldapsPort}`),
  ];
  for (const line of [recipeFor('ldapsearch'), ...secure]) {
    const { stdout, stderr } = await run(line, 'server');
    expect([stderr, stdout.match(/^(?:uid|mail):.*/gm)]).toEqual([
      '',
      ['uid: ann', 'mail: ann@example.com', `uid:: ${Buffer.from(ODD).toString('base64')}`],
    ]);
  }
  for (const line of secure)
    expect(await run(line, 'stranger')).toMatchObject({
      stdout: '',
      stderr: expect.stringMatching(/Connect error|Can't contact/),
    });
});

test('what comes in the clear behind StartTLS keeps TLS from starting', async () => {
  const startTls = new ExtendedRequest({ messageId: 1, oid: '1.3.6.1.4.1.1466.20037' }).write();
  const socket = connect(Number(new URL(ldapUrl).port), '127.0.0.1');
  socket.write(Buffer.concat([startTls, startTls.subarray(0, 4)]));
  const [answer] = await once(socket, 'data');
  socket.destroy();
  expect(answer.toString()).toContain('Wait for the answer to StartTLS.');
});

test('the other tools of ldap-utils get their answers', async () => {
  const as = (name, tool, ...args) =>
    launch(tool, ['-x', '-H', ldapUrl, '-D', userDn(name), '-w', PASSWORD, ...args]).ended;
  expect((await as(ODD, 'ldapwhoami')).stdout).toBe(
    'dn:uid=Doe\\2C José\\2B1\\3D2,ou=people,dc=example,dc=com\n',
  );
  const runs = [
    await as('ann', 'ldapcompare', userDn('ann'), 'mail:ANN@example.com'),
    await as('ann', 'ldapcompare', userDn('ann'), 'mail:bob@example.com'),
    await as('ann', 'ldapcompare', userDn('ann'), 'mobile:1'),
    await as('admin', 'ldapdelete', userDn('bob')),
    await as('admin', 'ldapsearch', '-b', 'dc=example,dc=com', '-z', '2'),
    await as('admin', 'ldapsearch', '-b', 'dc=example,dc=com', '-E', '!pr=2/noprompt'),
    await as('admin', 'ldapsearch', '-b', 'dc=example,dc=com', '-E', '!sss=uid'),
  ];
  expect(runs.map(({ code }) => code)).toEqual([6, 5, 16, 53, 4, 0, 12]);
  expect(runs[5].stdout.match(/^dn:/gm)).toHaveLength(14);
  expect((await as('ann', 'ldappasswd', '-s', 'another password')).stdout).toContain('(53)');
});

test("Apache lets in a role's holders", async () => {
  const port = await freePort();
  await startApache(port, ['auth_basic', 'ldap', 'authnz_ldap'], recipeFor('Apache'), 'Welcome');
  const visitor = new Client(`http://127.0.0.1:${port}`);
  const statusOf = (...credentials) => visitor.as(...credentials).status('/page');
  expect([
    await statusOf('ann'),
    await statusOf(ODD),
    await statusOf('bob'),
    await statusOf('ann', 'wrong'),
    await statusOf('ann', ''),
    await statusOf('*'),
  ]).toEqual([200, 200, 401, 401, 401, 401]);
  expect(await whileAnnIsGone(() => statusOf('ann'))).toBe(401);
});

test('Postfix looks up an address', async () => {
  saved('main.cf', 'compatibility_level = 3.6\n');
  const table = `ldap:${saved('postfix.cf', recipeFor('Postfix'))}`;
  const lookUp = async (address) => {
    const { stdout, stderr } = await launch('postmap', ['-c', folder, '-q', address, table]).ended;
    return stdout + stderr;
  };
  expect([
    await lookUp('Ann@example.com'),
    await lookUp('bob@example.com'),
    await lookUp('*'),
  ]).toEqual(['ann\n', '', '']);
  expect(await whileAnnIsGone(() => lookUp('ann@example.com'))).toBe('');
});

test('Dovecot checks a password', async () => {
  const { uid, username } = userInfo();
  const group = (await succeed('id', ['-gn'])).trim();
  const rootless = `default_internal_user = ${username}\ndefault_login_user = ${username}\ndefault_internal_group = ${group}`;
  const config = saved(
    'dovecot.conf',
    `base_dir = ${folder}/run
state_dir = ${folder}/state
log_path = ${folder}/log
protocols = none
ssl = no
auth_failure_delay = 0
${uid === 0 ? '' : rootless}
service anvil {
  chroot =
}
passdb {
  driver = ldap
  args = ${saved('dovecot-ldap.conf', recipeFor('Dovecot'))}
}
`,
  );
  const run = launch('dovecot', ['-F', '-c', config]);
  atEnd(() => run.stop());
  await whileRunning(run, 'Dovecot to start', () => existsSync(`${folder}/run/auth-client`));
  const signIn = async (name, password = PASSWORD) => {
    const { stdout, stderr } = await launch('doveadm', [
      '-c',
      config,
      'auth',
      'test',
      name,
      password,
    ]).ended;
    return stdout.includes('auth succeeded')
      ? /^ +user=(.*)/m.exec(stdout)[1]
      : stderr || /auth failed|code=.*/g.exec(stdout.split('\n').toReversed().join('\n'))[0];
  };
  expect([
    await signIn('ann'),
    await signIn('ann@example.com'),
    await signIn('ann', 'wrong'),
    await signIn('bob'),
  ]).toEqual(['ann', 'ann', 'auth failed', 'auth failed']);
  expect(await whileAnnIsGone(() => signIn('ann'))).toBe('auth failed');
});
