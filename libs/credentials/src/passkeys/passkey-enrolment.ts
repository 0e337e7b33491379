import { Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import { Database } from '@rolebook/database';
import { type Actor, enforce, policy, Refusal } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { SiteAddress } from '@rolebook/settings';
import type { RegistrationResponseJSON } from '@simplewebauthn/server';
import { FactorWriter } from '../factors/factor-writer.js';
import { Factor, type Passkey } from '../factors/factor.entity.js';
import { FactorsService, type OwnedFactor } from '../factors/factors.service.js';
import { describePasskeys, type NewPasskey, openAnswer, relyingParty } from './ceremony.js';
import { CHALLENGE_MS, Challenges } from '../sign-in/challenges.js';
import { newUserHandle } from './user-handle.js';

/** Ed25519, ES256 and RS256, by their numbers in COSE. */
const ALGORITHMS = [-8, -7, -257];

@Injectable()
export class PasskeyEnrolment {
  constructor(
    private readonly site: SiteAddress,
    private readonly database: Database,
    private readonly challenges: Challenges,
    private readonly factors: FactorsService,
    private readonly writer: FactorWriter,
    private readonly appearance: AppearanceCache,
  ) {}

  /** For the browser's `navigator.credentials.create`. */
  async options(actor: Actor, ownerId: number): Promise<object> {
    enforce(policy.addFactor(actor, ownerId));
    const { username } = actor;
    return {
      rp: {
        id: relyingParty(this.site).expectedRPID,
        name: (await this.appearance.current()).name,
      },
      user: { id: newUserHandle(this.site, ownerId), name: username, displayName: username },
      challenge: await this.challenges.issue(`enrol ${ownerId}`),
      timeout: CHALLENGE_MS,
      pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: 'public-key', alg })),
      excludeCredentials: await describePasskeys(this.database.reader, ownerId),
      authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
    };
  }

  async add(
    caller: Actor,
    ownerId: number,
    { name = 'Passkey', credential }: NewPasskey,
  ): Promise<OwnedFactor> {
    const { challenge, passkey, counter } = await this.verify(credential, ownerId);
    const passkeyHash = digestOf(passkey.id);
    return this.factors.changeOwn(caller, ownerId, async (tx, actor, owner) => {
      if (!(await this.challenges.spend(tx, challenge))) throw notAccepted();
      if (await tx.manager.existsBy(Factor, { passkeyHash }))
        throw new Refusal('conflict', { code: 'passkey-already-added' });
      const factor = await this.writer.insert(tx, actor, owner, {
        type: 'passkey',
        name,
        passkey,
        passkeyHash,
        counter,
      });
      return { owner, factor, recoveryCodes: await this.writer.confirm(tx, actor, owner, factor) };
    });
  }

  private async verify(
    text: string,
    ownerId: number,
  ): Promise<{ challenge: string; passkey: Passkey; counter: number }> {
    const party = relyingParty(this.site);
    const answer = openAnswer<RegistrationResponseJSON>(text);
    if (!answer || !(await this.challenges.isGenuine(answer.challenge, `enrol ${ownerId}`)))
      throw notAccepted();
    const { challenge } = answer;
    const { verifyRegistrationResponse } = await import('@simplewebauthn/server');
    const result = await withoutAttestation(answer.response)
      .then((response) =>
        verifyRegistrationResponse({
          ...party,
          response,
          expectedChallenge: challenge,
          requireUserVerification: false,
          supportedAlgorithmIDs: ALGORITHMS,
        }),
      )
      .catch(() => undefined);
    if (!result?.verified) throw notAccepted();
    const { id, publicKey, transports, counter } = result.registrationInfo.credential;
    return {
      challenge,
      counter,
      passkey: {
        id,
        transports,
        publicKey: Buffer.from(publicKey).toString('base64url'),
        userHandle: newUserHandle(this.site, ownerId),
      },
    };
  }
}

function notAccepted(): Refusal {
  return new Refusal('invalid', { code: 'passkey-not-added' });
}

/**
 * Replaces the attestation with the format `none`, as a browser may. Rolebook accepts any make of
 * authenticator, so it has no use for one. To verify it, the library would fetch the revocation
 * lists that its certificates name, from addresses of the sender's choice.
 */
async function withoutAttestation(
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
