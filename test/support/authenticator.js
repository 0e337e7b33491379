// A passkey device in software, with the browser around it. A passkey is plain JSON, so that a
// fixture can keep one.
import { generateKeyPairSync, hash, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const FLAGS = { userPresent: 0x01, userVerified: 0x04, hasCredential: 0x40 };
const AAGUID = Buffer.alloc(16);
export const ES256 = -7;

const sha256 = (data) => hash('sha256', data, 'buffer');
const fromText = (text) => Buffer.from(text, 'base64url');
const toText = (bytes) => Buffer.from(bytes).toString('base64url');

/**
 * Answers the options of `navigator.credentials.create`. `attest` is given what an attestation
 * covers, and returns its `fmt` and `attStmt`.
 */
export function createPasskey(
  origin,
  { rp, user, challenge },
  attest = () => ({ fmt: 'none', attStmt: {} }),
) {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const id = randomBytes(32);
  const passkey = {
    id: toText(id),
    userHandle: user.id,
    key: privateKey.export({ format: 'jwk' }),
  };
  const clientData = JSON.stringify({ type: 'webauthn.create', challenge, origin });
  const authData = Buffer.concat([
    authenticatorData(rp.id, FLAGS.hasCredential),
    AAGUID,
    Buffer.from([0, id.length]),
    id,
    coseKey(passkey.key),
  ]);
  const { fmt, attStmt } = attest({ authData, clientDataHash: sha256(clientData), privateKey });
  const attestation = new Map([
    ['fmt', fmt],
    ['attStmt', new Map(Object.entries(attStmt))],
    ['authData', authData],
  ]);
  const credential = credentialOf(passkey, {
    clientDataJSON: toText(clientData),
    attestationObject: toText(isoCBOR.encode(attestation)),
    transports: ['internal'],
  });
  return { passkey, credential };
}

/** Answers the options of `navigator.credentials.get`. */
export function assertPasskey(origin, { rpId, challenge }, passkey) {
  const clientData = JSON.stringify({ type: 'webauthn.get', challenge, origin });
  const authData = authenticatorData(rpId);
  const signed = Buffer.concat([authData, sha256(clientData)]);
  return credentialOf(passkey, {
    clientDataJSON: toText(clientData),
    authenticatorData: toText(authData),
    signature: toText(sign('sha256', signed, { key: passkey.key, format: 'jwk' })),
    userHandle: passkey.userHandle,
  });
}

/** The signature counter stays zero, as that of a synced passkey does. */
function authenticatorData(rpId, moreFlags = 0) {
  const flags = FLAGS.userPresent | FLAGS.userVerified | moreFlags;
  return Buffer.concat([sha256(rpId), Buffer.from([flags, 0, 0, 0, 0])]);
}

/** By RFC 9053: the key type EC2, the algorithm, the curve P-256, and the point. */
function coseKey({ x, y }) {
  return isoCBOR.encode(
    new Map([
      [1, 2],
      [3, ES256],
      [-1, 1],
      [-2, fromText(x)],
      [-3, fromText(y)],
    ]),
  );
}

function credentialOf({ id }, response) {
  return JSON.stringify({ id, rawId: id, type: 'public-key', response });
}
