import type { RegistrationResponseJSON } from '@simplewebauthn/server';

/**
 * Replaces the attestation with the format `none`, as a browser may. Rolebook accepts any make of
 * authenticator, so it has no use for one. To verify it, the library would fetch the revocation
 * lists that its certificates name, from addresses of the sender's choice.
 */
export async function withoutAttestation(
  registration: RegistrationResponseJSON,
): Promise<RegistrationResponseJSON> {
  const { decodeAttestationObject, isoBase64URL, isoCBOR } =
    await import('@simplewebauthn/server/helpers');
  const { response } = registration;
  const sent = decodeAttestationObject(isoBase64URL.toBuffer(response.attestationObject));
  const none = new Map<string, string | Uint8Array | Map<string, never>>([
    ['fmt', 'none'],
    ['attStmt', new Map<string, never>()],
    ['authData', sent.get('authData')],
  ]);
  const attestationObject = isoBase64URL.fromBuffer(isoCBOR.encode(none));
  return { ...registration, response: { ...response, attestationObject } };
}
