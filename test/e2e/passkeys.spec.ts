import { attestation } from '../support/attestations.js';
import { createPasskey } from '../support/authenticator.js';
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
