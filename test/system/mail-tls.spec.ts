import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { startMailServer } from '../support/mail.js';
import { succeed, until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let certificate, keys;
beforeAll(async () => {
  const cwd = tempFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=mail';
  await succeed('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    cwd,
  });
  certificate = join(cwd, 'cert.pem');
  keys = { cert: readFileSync(certificate), key: readFileSync(join(cwd, 'key.pem')) };
});

async function invite(scheme, host) {
  const logins = [];
  const mail = await startMailServer({
    ...keys,
    secure: scheme === 'smtps',
    disabledCommands: [],
    onAuth({ username, password }, { secure }, done) {
      logins.push([username, password, secure]);
      done(null, { user: username });
    },
  });
  const { admin } = await startServer({
    ...mail.settings,
    SMTP_URL: `${scheme}://rolebook:p%40ss@${host}:${mail.port}`,
    PUBLIC_URL: 'https://id.example.com',
    NODE_EXTRA_CA_CERTS: certificate,
  });
  const { path } = await admin.enrol('ann', { email: 'ann@example.com' });
  await admin.create(`${path}/password-link`, { mail: true });
  return { admin, mail, logins };
}

describe.each(['smtp', 'smtps'])('%s', (scheme) => {
  test("greets with the site's host, signs in and sends over TLS", async () => {
    const { mail, logins } = await invite(scheme, '127.0.0.1');
    expect((await mail.receive('ann@example.com')).greeting).toBe('id.example.com');
    expect(logins).toEqual([['rolebook', 'p@ss', true]]);
  });

  test('gives nothing to a server whose certificate names another host', async () => {
    const { admin, logins } = await invite(scheme, 'localhost');
    const lastError = async () => (await admin.read('/outbox'))[0].lastError;
    await until('a failure', lastError);
    expect([await lastError(), logins]).toEqual([expect.stringContaining('does not match'), []]);
  });
});
