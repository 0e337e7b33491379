import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { PASSWORD } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { afterPassword } from '../support/factors.js';
import { claimsOf, registerClient, returned, throughLogin } from '../support/oidc.js';
import { until } from '../support/processes.js';
import { rolebook, startServer } from '../support/server.js';

const issuer = 'https://example.com/id';
const settings = { PUBLIC_URL: issuer, ENCRYPTION_KEY: 'a key of more than thirty-two characters' };
const keyIds = async (anonymous) => (await anonymous.read('/oidc/jwks')).keys.map(({ kid }) => kid);

test('under a path prefix, keys survive a rotation, a restore and a restart, and what has ended is swept', async () => {
  const server = await startServer(settings);
  const { anonymous, database } = server;
  const wiki = await registerClient(server, 'wiki');
  expect(await anonymous.read('/id/.well-known/openid-configuration')).toMatchObject({
    issuer,
    token_endpoint: `${issuer}/oidc/token`,
  });
  const asked = await anonymous.get(`/id/oidc/authorize?${wiki.request()}`);
  const { code } = returned(await throughLogin(anonymous, asked, 'admin', PASSWORD));
  const old = (await wiki.redeem(code)).body.id_token;

  expect((await server.command(['rotate-keys'])).code).toBe(0);
  const fresh = (await wiki.signIn(await afterPassword(anonymous, 'admin'))).id_token;
  const issuers = (client) =>
    Promise.all([old, fresh].map(async (token) => (await claimsOf(client, token))?.iss));
  expect(await issuers(anonymous)).toEqual([issuer, issuer]);

  const file = join(tempFolder(), 'backup');
  await server.command(['backup', file]);
  expect(readFileSync(file, 'utf8')).not.toContain('RSA\\"');
  const restored = await newDatabase();
  expect(
    (await rolebook(['restore', file], { ...settings, DATABASE_URL: restored.url }).ended).code,
  ).toBe(0);
  expect(await keyIds((await startServer(settings, { database: restored })).anonymous)).toEqual(
    await keyIds(anonymous),
  );

  await server.run.stop();
  await database.query('UPDATE signing_keys SET retired_at = retired_at - 900000');
  await database.query('UPDATE oidc_grants SET expires_at = 1');
  expect(await issuers((await startServer(settings, { database })).anonymous)).toEqual([
    undefined,
    issuer,
  ]);
  await until('the sweep', async () => {
    const [{ n }] = await database.query(
      'SELECT (SELECT COUNT(*) FROM signing_keys) + (SELECT COUNT(*) FROM oidc_tokens) AS n',
    );
    return n === 1;
  });
});

describe('rotate-keys on a running server', () => {
  let server, anonymous, newIdToken;
  beforeAll(async () => {
    server = await startServer({ ...settings, PUBLIC_URL: 'https://id.example' });
    ({ anonymous } = server);
    const wiki = await registerClient(server, 'wiki');
    const browser = await afterPassword(anonymous, 'admin');
    newIdToken = async () => (await wiki.signIn(browser)).id_token;
  });
  const isValid = async (token) => (await claimsOf(anonymous, token)) !== undefined;

  test('with --revoke, ends all earlier keys at once', async () => {
    const retired = await newIdToken();
    await server.command(['rotate-keys']);
    const current = await newIdToken();
    const { stdout } = await server.command(['rotate-keys', '--revoke']);
    expect(stdout).toContain('All earlier keys are deleted.');
    expect({
      retired: await isValid(retired),
      current: await isValid(current),
      next: await isValid(await newIdToken()),
    }).toEqual({ retired: false, current: false, next: true });
    const [event] = await server.admin.read('/audit?size=1');
    expect(event).toMatchObject({
      action: 'directory.keys-rotated',
      changes: { revoked: expect.anything() },
    });
  });

  test.each([
    ['is missing', undefined],
    ['is not the key', `${settings.ENCRYPTION_KEY}!`],
  ])('changes nothing if ENCRYPTION_KEY %s', async (cause, ENCRYPTION_KEY) => {
    const before = await keyIds(anonymous);
    const env = { DATABASE_URL: server.database.url, ENCRYPTION_KEY };
    expect(await rolebook(['rotate-keys', '--revoke'], env).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`ENCRYPTION_KEY ${cause}`),
    });
    expect(await keyIds(anonymous)).toEqual(before);
  });
});
