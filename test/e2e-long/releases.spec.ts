import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { HAL, names } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { newDatabase } from '../support/database.js';
import { afterCode, afterPassword, totp } from '../support/factors.js';
import { startMailServer } from '../support/mail.js';
import { claimsOf, REDIRECT_URI, returned } from '../support/oidc.js';
import { afterPasskey } from '../support/passkeys.js';
import { releasedDatabase, releasedFile, RELEASES } from '../support/release.js';
import { rolebook, startServer } from '../support/server.js';

const PUBLIC_URL = 'https://id.example';
const TEN_MINUTES = 600_000;
const TOTP_PERIOD = 30_000;

function recordOf(release) {
  return JSON.parse(readFileSync(releasedFile(release, 'answers.json'), 'utf8'), (key, value) => {
    // A template may gain variables.
    if (key === 'href' && value.endsWith('}')) return expect.stringContaining(value.slice(0, -1));
    // The recording signs in once more on each database, after it has noted the answers.
    return key === 'lastSeenAt' && value ? expect.any(String) : value;
  });
}

/** Later releases may add fields and links, and must keep all the rest. */
async function expectTheSameDirectory({ admin, anonymous }, { answers, token }) {
  for (const [path, answer] of Object.entries(answers)) {
    expect([path, await admin.accepting(HAL).read(path)]).toMatchObject([path, answer]);
  }
  expect({
    token: await anonymous.bearing(token).status('/auth/check?permission=wiki:read'),
    foldedUsername: await anonymous.as('zoë 😀').status('/auth/check?role=LEAD'),
    email: await anonymous.as('max@maßanfertigung.example').status('/me'),
    importedHash: await anonymous.as('STRASSE', 'harbour lights').status('/me'),
    disabled: await anonymous.as('100234').status('/me'),
  }).toEqual({ token: 200, foldedUsername: 200, email: 200, importedHash: 200, disabled: 401 });
  expect((await admin.create('/users', { username: 'next' })).id).toBe(8);
  expect(names(await admin.read('/users?q=inci'))).toEqual(['Max@Maßanfertigung.example']);
  await admin.create('/users', { email: 'max@massanfertigung.example' });
}

function describeBackup(file) {
  const [header, ...lines] = readFileSync(file, 'utf8').trim().split('\n');
  const tables = lines.flatMap((line) => JSON.parse(line).table ?? []);
  return { version: JSON.parse(header).version, tables };
}

async function backUpUnmigrated(release, settings) {
  const { url, query } = await releasedDatabase(release);
  const file = join(tempFolder(), 'backup');
  const migrations = await query('SELECT name FROM migrations');
  const { stderr } = await rolebook(['backup', file], { ...settings, DATABASE_URL: url }).ended;
  expect(stderr).toBe('');
  expect(await query('SELECT name FROM migrations')).toEqual(migrations);
  const { version, tables } = describeBackup(releasedFile(release, 'directory.backup'));
  expect(describeBackup(file)).toEqual({ version, tables: expect.arrayContaining(tables) });
  return file;
}

const BACKUPS = [
  ['its own backup', (release) => releasedFile(release, 'directory.backup')],
  ["today's backup of its database, which migrates nothing,", backUpUnmigrated],
] as const;

async function restored(file, settings = {}) {
  const database = await newDatabase();
  const restore = rolebook(['restore', file], { ...settings, DATABASE_URL: database.url });
  expect(await restore.ended).toMatchObject({ code: 0 });
  return database;
}

describe('release-0.1', () => {
  const record = recordOf('release-0.1');

  async function expectItWhole(database) {
    const server = await startServer({ PUBLIC_URL }, { database });
    await expectTheSameDirectory(server, record);
    expect(await server.anonymous.as('admin\u200b').status('/me')).toBe(200);
    return server;
  }

  test('its database gives the same answers, and keeps its sessions', async () => {
    const database = await releasedDatabase('release-0.1');
    await database.query(
      `UPDATE sessions SET created_at = ${Date.now()}, last_used_at = ${Date.now()}`,
    );
    const { anonymous } = await expectItWhole(database);
    const session = anonymous.with({ cookie: record.cookies[globalThis.DIALECT] });
    expect((await session.read('/me')).id).toBe(2);
  });

  test('an export refuses its database, and migrates nothing', async () => {
    const { url, query } = await releasedDatabase('release-0.1');
    const migrations = await query('SELECT name FROM migrations');
    expect(await rolebook(['export'], { DATABASE_URL: url }).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('older version'),
    });
    expect(await query('SELECT name FROM migrations')).toEqual(migrations);
  });

  test.each(BACKUPS)('%s gives the same answers', async (_name, makeBackup) => {
    await expectItWhole(await restored(await makeBackup('release-0.1', {})));
  });
});

// These have factors, applications and requests. Whatever the date is, their servers run ten
// minutes after the recording, so nothing in them has expired.
describe.each(RELEASES.slice(1))('%s', (release) => {
  const record = recordOf(release);
  const { totpSecret, recoveryCodes, passkey } = record.factors;

  async function shortlyAfterRecording() {
    const clock = newClock();
    const periods = Math.round(
      (Date.parse(record.recordedAt) + TEN_MINUTES - Date.now()) / TOTP_PERIOD,
    );
    await clock.advance(periods * TOTP_PERIOD);
    return {
      settings: { ...record.settings, ...clock.settings, PUBLIC_URL },
      code: () => totp(totpSecret, periods),
    };
  }

  const askForTokens = (anonymous, grant) =>
    anonymous.as('wiki', record.clientSecret).post('/oidc/token', new URLSearchParams(grant));

  async function expectFactorsToSignIn(anonymous, code) {
    const nameIn = async (browser) => (await browser.get('/me')).body.username;
    expect({
      passwordAlone: await nameIn(await afterPassword(anonymous, 'guarded')),
      code: await nameIn(await afterCode(anonymous, 'guarded', code())),
      recoveryCode: await nameIn(await afterCode(anonymous, 'guarded', recoveryCodes[0])),
      passkey: await nameIn(await afterPasskey(anonymous, PUBLIC_URL, passkey)),
    }).toEqual({
      passwordAlone: undefined,
      code: 'guarded',
      recoveryCode: 'guarded',
      passkey: 'guarded',
    });
  }

  async function expectTheApplicationToSignIn(anonymous) {
    const browser = await afterPassword(anonymous, 'Zoë 😀');
    const request = { client_id: 'wiki', response_type: 'code', redirect_uri: REDIRECT_URI };
    const query = new URLSearchParams({ ...request, scope: 'openid' });
    const { code } = returned(await browser.get(`/oidc/authorize?${query}`));
    const grant = { grant_type: 'authorization_code', code, redirect_uri: REDIRECT_URI };
    const { body } = await askForTokens(anonymous, grant);
    expect(await claimsOf(anonymous, body.id_token)).toMatchObject({ sub: '2', aud: 'wiki' });
  }

  async function expectTheRequestToBeGranted(anonymous) {
    const { body } = await anonymous.as('Zoë 😀').post('/requests/2/approve', {});
    expect(body.state).toBe('approved');
    const asker = anonymous.as('max@maßanfertigung.example');
    expect(await asker.status('/auth/check?role=PROD')).toBe(200);
  }

  async function expectItWhole(server, code) {
    await expectTheSameDirectory(server, record);
    await expectFactorsToSignIn(server.anonymous, code);
    await expectTheApplicationToSignIn(server.anonymous);
    await expectTheRequestToBeGranted(server.anonymous);
  }

  describe('its database', () => {
    let server, anonymous, mail, code;
    beforeAll(async () => {
      let settings;
      ({ settings, code } = await shortlyAfterRecording());
      mail = await startMailServer();
      const database = await releasedDatabase(release);
      server = await startServer({ ...settings, ...mail.settings }, { database });
      ({ anonymous } = server);
    });

    test('gives the same answers, and its factors, application and request work', async () => {
      await expectItWhole(server, code);
    });

    test('keeps its sessions', async () => {
      const session = anonymous.with({ cookie: record.cookies[globalThis.DIALECT] });
      expect((await session.read('/me')).id).toBe(2);
    });

    test('keeps the tokens of its application', async () => {
      const { access_token, id_token, refresh_token } = record.oidcTokens[globalThis.DIALECT];
      const userinfo = (token) => anonymous.bearing(token).read('/oidc/userinfo');
      const person = { sub: '2', groups: expect.arrayContaining(['LEAD']) };
      expect(await userinfo(access_token)).toMatchObject(person);
      expect(await claimsOf(anonymous, id_token)).toMatchObject(person);
      const { body } = await askForTokens(anonymous, {
        grant_type: 'refresh_token',
        refresh_token,
      });
      expect(await userinfo(body.access_token)).toMatchObject(person);
      expect(await claimsOf(anonymous, body.id_token)).toMatchObject(person);
    });

    test('sends the mail that waited, with a link that works', async () => {
      const { link } = await mail.receive('invited@example.com');
      const password = 'chosen after the upgrade';
      const form = new URLSearchParams({ password, passwordConfirm: password });
      await anonymous.post(link.slice(PUBLIC_URL.length), form);
      expect(await anonymous.as('Straße', password).status('/me')).toBe(200);
    });
  });

  test.each(BACKUPS)('%s gives the same answers, and all of it works', async (_name, backUp) => {
    const { settings, code } = await shortlyAfterRecording();
    const database = await restored(await backUp(release, settings), settings);
    await expectItWhole(await startServer(settings, { database }), code);
  });
});
