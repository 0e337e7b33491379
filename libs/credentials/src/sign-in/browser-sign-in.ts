import { Injectable } from '@nestjs/common';
import { policy, Refusal } from '@rolebook/directory';
import { type Browser, SessionStore } from '../sessions/session-store.js';
import { SignInLog } from '../sign-in-log/sign-in-log.js';
import { type Proof, withEarlierMethods } from '../user-details/proof.js';
import { PendingSignIns } from './pending-sign-ins.js';

/** The secret of a new session, or of a sign-in that still needs a second factor. */
export type SignInStep = { session: string } | { pending: string };

/** Where every way of signing in continues, once its verifier has found the user. */
@Injectable()
export class BrowserSignIn {
  constructor(
    private readonly pending: PendingSignIns,
    private readonly sessions: SessionStore,
    private readonly signIns: SignInLog,
  ) {}

  /** Starts a session if the policy is satisfied. Otherwise the sign-in waits for a second step. */
  async advance(proof: Proof, browser: Browser): Promise<SignInStep> {
    const { user } = proof;
    const methods = withEarlierMethods(user, proof.methods);
    if (!policy.startSession(user, methods).allowed)
      return { pending: orLapsed(await this.pending.start(user, methods)) };
    const session = orLapsed(await this.sessions.start({ ...proof, methods }, browser));
    this.signIns.record('succeeded', { visitor: browser, user, methods });
    await this.pending.end(user);
    return { session };
  }
}

function orLapsed(secret: string | undefined): string {
  if (!secret) throw new Refusal('signed-out', { code: 'sign-in-lapsed' });
  return secret;
}
