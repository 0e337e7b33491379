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
