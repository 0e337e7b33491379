import { attestation } from '../support/attestations.js';
import { createPasskey } from '../support/authenticator.js';
import { afterPassword } from '../support/factors.js';
import { startListener } from '../support/listener.js';
import { afterPasskey } from '../support/passkeys.js';
import { startServer } from '../support/server.js';

const ORIGIN = 'https://id.example';

let server, admin, anonymous;
let count = 0;
beforeAll(async () => {
  server = await startServer({ PUBLIC_URL: ORIGIN });
  ({ admin, anonymous } = server);
});

/** A new user's attempt to add a passkey. `alter` changes the browser's answer. */
async function enrol(attest?, { origin = ORIGIN, alter = (text) => text } = {}) {
  const { username, path, client } = await admin.enrol(`user${++count}`);
  const { body: options } = await client.post(`${path}/passkeys/options`);
  const { passkey, credential } = createPasskey(origin, options, attest);
  const { status } = await client.post(`${path}/passkeys`, { credential: alter(credential) });
  return { username, passkey, status };
}

const nameIn = async (browser) => (await browser.get('/me')).body.username;
const whoSignsIn = async (passkey, browser = anonymous, route?) =>
  nameIn(await afterPasskey(browser, ORIGIN, passkey, route));

describe('an attestation', () => {
  test.each(['android-key', 'android-safetynet', 'apple', 'fido-u2f', 'packed', 'tpm', 'future'])(
    'of the format %s is ignored: the passkey works, and no revocation list is fetched',
    async (format) => {
      const listener = await startListener();
      const revocationList = `http://127.0.0.1:${listener.port}/list.crl`;
      const { username, passkey } = await enrol(attestation(format, revocationList));
      expect({ signedIn: await whoSignsIn(passkey), fetches: listener.connections }).toEqual({
        signedIn: username,
        fetches: 0,
      });
    },
  );

  test('that the passkey has signed itself is no obstacle', async () => {
    const { username, passkey } = await enrol(attestation('packed'));
    expect(await whoSignsIn(passkey)).toBe(username);
  });

  test('does not excuse a wrong origin', async () => {
    const { status } = await enrol(attestation('packed'), { origin: 'https://other.example' });
    expect(status).toBe(422);
  });

  test.each([
    ['missing', undefined],
    ['not CBOR', '____'],
    ['an empty map', 'oA'],
    ['a number', 'AQ'],
  ])('object that is %s is refused', async (_name, attestationObject) => {
    const alter = (text) => {
      const answer = JSON.parse(text);
      return JSON.stringify({ ...answer, response: { ...answer.response, attestationObject } });
    };
    expect((await enrol(undefined, { alter })).status).toBe(422);
  });
});

describe('the user handle of an assertion', () => {
  async function outcomesOf({ username, passkey }, userHandle) {
    const sent = { ...passkey, userHandle };
    const pending = await afterPassword(anonymous, username);
    return {
      alone: (await whoSignsIn(sent)) === username,
      afterPassword: (await whoSignsIn(sent, pending, '/login/verify/passkey')) === username,
    };
  }

  test("must be the one that the passkey was made with, not another user's", async () => {
    const [user, other] = [await enrol(), await enrol()];
    expect({
      others: await outcomesOf(user, other.passkey.userHandle),
      notText: await outcomesOf(user, 7),
      own: await outcomesOf(user, user.passkey.userHandle),
    }).toEqual({
      others: { alone: false, afterPassword: false },
      notText: { alone: false, afterPassword: false },
      own: { alone: true, afterPassword: true },
    });
  });

  test.each([undefined, null, ''])('may be %j only after the password', async (userHandle) => {
    expect(await outcomesOf(await enrol(), userHandle)).toEqual({
      alone: false,
      afterPassword: true,
    });
  });

  test('stays valid when the path of the site changes', async () => {
    const { username, passkey } = await enrol();
    const moved = await startServer({ PUBLIC_URL: `${ORIGIN}/moved` }, server);
    expect(await whoSignsIn(passkey, moved.anonymous)).toBe(username);
  });

  test('of a passkey that was stored without one is checked from its next sign-in on', async () => {
    const [{ username, passkey }, other] = [await enrol(), await enrol()];
    await server.database.query(
      `UPDATE factors SET passkey = JSON_REMOVE(passkey, '$.userHandle') WHERE type = 'passkey'`,
    );
    expect({
      first: await whoSignsIn(passkey),
      withAnother: await whoSignsIn({ ...passkey, userHandle: other.passkey.userHandle }),
      withItsOwn: await whoSignsIn(passkey),
    }).toEqual({ first: username, withAnother: undefined, withItsOwn: username });
  });
});
