import { Injectable } from '@nestjs/common';
import { Database, isIn } from '@rolebook/database';
import { Refusal, type UserDetails } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { SiteAddress } from '@rolebook/settings';
import type { AuthenticationResponseJSON } from '@simplewebauthn/server';
import { Factor, type Passkey } from '../factors/factor.entity.js';
import { lockUser } from '../sessions/session-store.js';
import { SignInLog, type Visitor } from '../sign-in-log/sign-in-log.js';
import type { Proof } from '../user-details/proof.js';
import {
  type Found,
  type Lookup,
  UserDetailsService,
  type UserRow,
} from '../user-details/user-details.service.js';
import { describePasskeys, openAnswer, relyingParty } from './ceremony.js';
import { CHALLENGE_MS, Challenges } from '../sign-in/challenges.js';
import { acceptsUserHandle } from './user-handle.js';

const BY_PASSKEY: Lookup<string, UserRow> = {
  select(hashes) {
    const [isAsked, ...values] = isIn('f.passkey_hash', hashes);
    return [
      `f.passkey_hash AS lookup FROM factors f JOIN users u ON u.id = f.user_id WHERE ${isAsked}`,
      ...values,
    ];
  },
  lookupOf: (hash) => hash,
  credentialOf: () => ({ kind: 'first-step' }),
};

/** `known` is someone whose sign-in waits for its second step. Without that, the passkey must verify its user. */
@Injectable()
export class PasskeyVerifier {
  private readonly load: (hash: string) => Promise<Found<UserRow> | undefined>;

  constructor(
    private readonly site: SiteAddress,
    private readonly database: Database,
    private readonly challenges: Challenges,
    private readonly signIns: SignInLog,
    details: UserDetailsService,
  ) {
    this.load = details.loaderFor(BY_PASSKEY);
  }

  /** For the browser's `navigator.credentials.get`. */
  async options(known?: UserDetails): Promise<object> {
    return {
      rpId: relyingParty(this.site).expectedRPID,
      challenge: await this.challenges.issue('sign-in'),
      timeout: CHALLENGE_MS,
      allowCredentials: known ? await describePasskeys(this.database.reader, known.id) : [],
      userVerification: known ? 'discouraged' : 'required',
    };
  }

  async isAvailableTo(known: UserDetails): Promise<boolean> {
    return this.database.reader.existsBy(Factor, { userId: known.id, type: 'passkey' });
  }

  async prove(answer: string, visitor: Visitor, known?: UserDetails): Promise<Proof> {
    const user = await this.signIns.recordIfFailed(
      this.verify(answer, known),
      { visitor, user: known, methods: ['hwk'] },
      'wrong-passkey',
    );
    if (!user) throw new Refusal('invalid', { code: 'wrong-passkey' });
    // On its own it has verified its user, by a PIN or a fingerprint, which is a second factor.
    return { user, methods: known ? ['hwk'] : ['hwk', 'mfa'] };
  }

  private async verify(text: string, known?: UserDetails): Promise<UserDetails | undefined> {
    const party = relyingParty(this.site);
    const answer = openAnswer<AuthenticationResponseJSON>(text);
    if (!answer || !(await this.challenges.isGenuine(answer.challenge, 'sign-in')))
      return undefined;
    const passkeyHash = digestOf(answer.response.id);
    const user = (await this.load(passkeyHash))?.user;
    const factor = await this.database.reader.findOneBy(Factor, { passkeyHash });
    if (!user || !factor?.passkey || (known && known.id !== user.id)) return undefined;
    const { userHandle } = answer.response.response;
    if (!acceptsUserHandle(factor.passkey, userHandle, known !== undefined)) return undefined;

    const passkey: Passkey = { ...factor.passkey, ...(userHandle && { userHandle }) };
    const { id, publicKey } = passkey;
    const { verifyAuthenticationResponse } = await import('@simplewebauthn/server');
    const result = await verifyAuthenticationResponse({
      ...party,
      response: answer.response,
      expectedChallenge: answer.challenge,
      requireUserVerification: !known,
      credential: { id, counter: factor.counter, publicKey: Buffer.from(publicKey, 'base64url') },
    }).catch(() => undefined);
    if (!result?.verified) return undefined;
    return this.database.writeAside(async (tx) => {
      await lockUser(tx, user.id);
      if (!(await this.challenges.spend(tx, answer.challenge))) return undefined;
      await tx.manager.update(
        Factor,
        { id: factor.id },
        { passkey, counter: result.authenticationInfo.newCounter, lastUsedAt: tx.now },
      );
      return known ?? user;
    });
  }
}
