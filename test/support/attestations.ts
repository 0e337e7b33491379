// Attestations for the software authenticator, with certificates that name a revocation list.
import { createPublicKey, generateKeyPairSync, sign } from 'node:crypto';
import { ES256 } from './authenticator.js';

/** One DER value. */
function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size =
    length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}
const sequence = (...parts) => der(0x30, ...parts);
const integer = (value) => der(0x02, [value]);
const enumerated = (value) => der(0x0a, [value]);
const octets = (bytes) => der(0x04, bytes);
const oid = (hex) => der(0x06, Buffer.from(hex, 'hex'));

const COMMON_NAME = oid('550403');
const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'));
const CRL_DISTRIBUTION_POINTS = oid('551d1f');
const ANDROID_KEY_DESCRIPTION = oid('2b06010401d679020111');

const nameOf = (text) => sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, text))));

function certificate(subject, issuer, extensions) {
  const body = sequence(
    der(0xa0, integer(2)),
    integer(1),
    ECDSA_WITH_SHA256,
    nameOf(issuer.name),
    sequence(der(0x17, '200101000000Z'), der(0x18, '99991231235959Z')),
    nameOf(subject.name),
    createPublicKey(subject.privateKey).export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(...extensions.map(([id, value]) => sequence(id, octets(value))))),
  );
  return sequence(body, ECDSA_WITH_SHA256, der(0x03, [0], sign('sha256', body, issuer.privateKey)));
}

/** The passkey's certificate and a root of its own, as an Android phone's key store makes them. */
function chainOf({ privateKey, clientDataHash }, revocationList) {
  const root = { name: 'Root', ...generateKeyPairSync('ec', { namedCurve: 'P-256' }) };
  const points = sequence(sequence(der(0xa0, der(0xa0, der(0x86, revocationList)))));
  const versions = [integer(3), enumerated(0), integer(4), enumerated(0)];
  const description = sequence(
    ...versions,
    octets(clientDataHash),
    octets([]),
    sequence(),
    sequence(),
  );
  return [
    certificate({ name: 'Passkey', privateKey }, root, [
      [CRL_DISTRIBUTION_POINTS, points],
      [ANDROID_KEY_DESCRIPTION, description],
    ]),
    certificate(root, root, [[CRL_DISTRIBUTION_POINTS, points]]),
  ];
}

/**
 * An `attest` for `createPasskey`. Its statement is a valid one for `android-key` and, with no
 * revocation list and so no certificates, for `packed`.
 */
export const attestation = (fmt, revocationList?) => (covered) => {
  const { authData, clientDataHash, privateKey } = covered;
  const sig = sign('sha256', Buffer.concat([authData, clientDataHash]), privateKey);
  const certificates = revocationList && { x5c: chainOf(covered, revocationList) };
  return { fmt, attStmt: { alg: ES256, sig, ...certificates } };
};
