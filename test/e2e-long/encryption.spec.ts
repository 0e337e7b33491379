import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { assertPasskey, createPasskey } from '../support/authenticator.js';
import { tempFolder } from '../support/cleanup.js';
import { newDatabase } from '../support/database.js';
import { addTotp, afterCode, afterPassword, totp } from '../support/factors.js';
import { claimsOf, registerClient } from '../support/oidc.js';
import { rolebook, startServer } from '../support/server.js';

const ENCRYPTION_KEY = 'a key of more than thirty-two characters';
const refused = (cause) => ({
  code: 1,
  stderr: expect.stringContaining(`ENCRYPTION_KEY ${cause}`),
});

test('a key that is set later encrypts the seeds, and then no start or restore goes without it', async () => {
  const plain = await startServer();
  const { client, path } = await plain.admin.enrol('sealed');
  const { secret } = await addTotp(client, path);
  await plain.run.stop();
  const sealed = await startServer({ ENCRYPTION_KEY }, plain);
  const file = join(tempFolder(), 'backup');
  await sealed.command(['backup', file]);
  expect(readFileSync(file, 'utf8')).not.toContain(secret);
  expect(await plain.command(['serve'])).toMatchObject(refused('is missing'));

  const database = await newDatabase();
  const restore = (key) =>
    rolebook(['restore', file], { DATABASE_URL: database.url, ENCRYPTION_KEY: key }).ended;
  expect(await restore(`${ENCRYPTION_KEY}!`)).toMatchObject(refused('is not the key'));
  expect((await restore(ENCRYPTION_KEY)).code).toBe(0);
  const { anonymous } = await startServer({ ENCRYPTION_KEY }, { database });
  expect(await anonymous.as('sealed').status('/me')).toBe(401);
  expect(await (await afterCode(anonymous, 'sealed', totp(secret, 1))).status('/me')).toBe(200);
});

describe('replacing the key', () => {
  const PUBLIC_URL = 'https://id.example';
  const [OLD, NEW] = [ENCRYPTION_KEY, 'another key of more than thirty-two characters'];
  const keys = (key, fallback?) => ({
    PUBLIC_URL,
    ENCRYPTION_KEY: key,
    ENCRYPTION_KEY_FALLBACK: fallback,
  });

  async function withApp({ admin }, username) {
    const { client, path } = await admin.enrol(username);
    return { username, ...(await addTotp(client, path)) };
  }
  const signsIn = async ({ anonymous }, { username, secret }) =>
    (await (await afterCode(anonymous, username, totp(secret, 1))).status('/me')) === 200;
  const publishedKeys = ({ anonymous }) => anonymous.read('/oidc/jwks');
  const storedSecrets = (database) =>
    database.query(`SELECT seed AS secret FROM factors UNION ALL SELECT private_key FROM signing_keys
      UNION ALL SELECT secret FROM server_keys ORDER BY secret`);

  test('a start that is killed halfway loses nothing, and the next one finishes', async () => {
    const before = await startServer(keys(OLD));
    const { database } = before;
    const user = await withApp(before, 'first');
    const published = await publishedKeys(before);
    await before.anonymous.post('/login/passkey/options');
    await before.run.stop();
    // Copies of the factor, so that the seeds take more than one statement.
    for (let copies = 1; copies < 1024; copies *= 2) {
      await database.query(`INSERT INTO factors (id, user_id, type, name, confirmed, seed, counter, created_at)
        SELECT id + ${copies}, 1, type, name, confirmed, seed, counter, created_at FROM factors`);
    }
    const stored = await storedSecrets(database);

    const killed = await rolebook(['serve'], {
      ...keys(NEW, OLD),
      PORT: '0',
      DATABASE_URL: database.url,
      NODE_OPTIONS: `--import=${resolve('test/support/kill-at-statement.js')}`,
      KILL_AT: 'UPDATE factors SET seed',
    }).ended;
    expect(killed.code).toBe('SIGKILL');
    expect(await storedSecrets(database)).toEqual(stored);

    const file = join(tempFolder(), 'old-key');
    writeFileSync(file, `${OLD}\n`);
    const moving = await startServer({ ...keys(NEW), ENCRYPTION_KEY_FALLBACK_FILE: file }, before);
    expect((await moving.run.stop()).stderr).toContain('rotate-keys --revoke');
    const after = await startServer(keys(NEW), before);
    expect(await signsIn(after, user)).toBe(true);
    expect(await publishedKeys(after)).toEqual(published);
    expect(await before.command(['rotate-keys'])).toMatchObject(refused('is not the key'));
  });

  test('instances change one by one, and each reads what the other stores', async () => {
    const waiting = await startServer(keys(OLD, NEW));
    const wiki = await registerClient(waiting, 'wiki');
    const browser = await afterPassword(waiting.anonymous, 'admin');
    await publishedKeys(waiting);
    const early = await withApp(waiting, 'early');
    const { client, path } = await waiting.admin.enrol('holder');
    const { body: options } = await client.post(`${path}/passkeys/options`);
    const { passkey, credential } = createPasskey(PUBLIC_URL, options);
    await client.post(`${path}/passkeys`, { credential });
    const challengeOf = async ({ anonymous }) =>
      (await anonymous.post('/login/passkey/options')).body;
    const answer = async ({ anonymous }, challenge) =>
      (
        await anonymous.post('/login/passkey', {
          credential: assertPasskey(PUBLIC_URL, challenge, passkey),
        })
      ).status;
    const oldChallenge = await challengeOf(waiting);

    const changed = await startServer(keys(NEW, OLD), waiting);
    const newChallenge = await challengeOf(changed);
    const [late, later] = [await withApp(waiting, 'late'), await withApp(waiting, 'later')];
    expect({
      movedSeed: await signsIn(waiting, early),
      seedUnderTheOldKey: await signsIn(changed, late),
      idToken: await claimsOf(changed.anonymous, (await wiki.signIn(browser)).id_token),
      oldChallenge: await answer(waiting, oldChallenge),
      newChallenge: await answer(waiting, newChallenge),
    }).toMatchObject({
      movedSeed: true,
      seedUnderTheOldKey: true,
      idToken: { sub: '1' },
      oldChallenge: 422,
      newChallenge: 303,
    });

    await waiting.run.stop();
    const env = { ...keys(NEW), PORT: '0', DATABASE_URL: waiting.database.url };
    expect(await rolebook(['serve'], env).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('set the old one as ENCRYPTION_KEY_FALLBACK'),
    });
    await startServer(keys(NEW, OLD), waiting);
    expect(await signsIn(await startServer(keys(NEW), waiting), later)).toBe(true);
  });

  test('an older backup is restored with its key as the fallback, and then needs it no more', async () => {
    const before = await startServer(keys(OLD));
    const user = await withApp(before, 'saved');
    const published = await publishedKeys(before);
    const file = join(tempFolder(), 'backup');
    await before.command(['backup', file]);

    const database = await newDatabase();
    const restore = (settings) =>
      rolebook(['restore', file], { ...settings, DATABASE_URL: database.url }).ended;
    expect(await restore(keys(NEW, `${OLD}!`))).toMatchObject(refused('is not the key'));
    expect(await restore(keys(NEW, OLD))).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('rotate-keys --revoke'),
    });
    const after = await startServer(keys(NEW), { database });
    expect(await signsIn(after, user)).toBe(true);
    expect(await publishedKeys(after)).toEqual(published);
  });
});
