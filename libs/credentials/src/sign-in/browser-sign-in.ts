import { Injectable } from '@nestjs/common';
import { type Method, policy, Refusal, type UserDetails, UserReader } from '@rolebook/directory';
import { CodeVerifier } from '../factors/code.verifier.js';
import { PasskeyVerifier } from '../passkeys/passkey.verifier.js';
import { PasswordVerifier } from '../passwords/password.verifier.js';
import { type Browser, SessionStore } from '../sessions/session-store.js';
import { PendingSignIns } from './pending-sign-ins.js';

/** The secret of a new session, or of a sign-in that still needs a second factor. */
export type SignInStep = { session: string } | { pending: string };

/** Puts the steps together: a verifier finds the user, the policy decides, a session starts. */
@Injectable()
export class BrowserSignIn {
  constructor(
    private readonly users: UserReader,
    private readonly passwords: PasswordVerifier,
    private readonly codes: CodeVerifier,
    private readonly passkeys: PasskeyVerifier,
    private readonly pending: PendingSignIns,
    private readonly sessions: SessionStore,
  ) {}

  /** `name` may be an email. It counts against the same limit as the username. */
  async withPassword(name: string, password: string, browser: Browser): Promise<SignInStep> {
    const username = name.includes('@') ? (await this.users.bySignInName(name))?.username : name;
    const user = await this.passwords.verify(username ?? name, password, browser.address);
    if (user && policy.startSession(user, ['pwd']).allowed)
      return this.start(user, ['pwd'], browser);
    const pending = user && (await this.pending.start(user));
    if (!pending) throw new Refusal('invalid', { code: 'wrong-credentials' });
    return { pending };
  }

  async withCode(pending: string | undefined, code: string, browser: Browser): Promise<SignInStep> {
    const user = await this.pending.find(pending);
    if (!user || !pending) throw lapsed();
    if (!(await this.codes.verify(user.id, code)))
      throw Refusal.invalid('code', { code: 'wrong-code' });
    const step = await this.start(user, ['pwd', 'otp', 'mfa'], browser);
    await this.pending.end(pending);
    return step;
  }

  /** After a password, or on its own. */
  async withPasskey(
    pending: string | undefined,
    answer: string,
    browser: Browser,
  ): Promise<SignInStep> {
    const known = await this.pending.find(pending);
    const user = await this.passkeys.verify(answer, known);
    if (!user) throw new Refusal('invalid', { code: 'wrong-passkey' });
    const step = await this.start(user, known ? ['pwd', 'hwk', 'mfa'] : ['hwk', 'mfa'], browser);
    if (pending) await this.pending.end(pending);
    return step;
  }

  private async start(user: UserDetails, methods: Method[], browser: Browser): Promise<SignInStep> {
    const session = await this.sessions.start(user, methods, browser);
    if (!session) throw lapsed();
    return { session };
  }
}

function lapsed(): Refusal {
  return new Refusal('signed-out', { code: 'sign-in-lapsed' });
}
