import { Injectable } from '@nestjs/common';
import { keyOf, policy, type UserDetails } from '@rolebook/directory';
import { PasswordVerifier } from '../passwords/password.verifier.js';
import { SessionsService } from '../sessions/sessions.service.js';
import { TOKEN_PREFIX } from '../tokens/access-token.entity.js';
import { TokenVerifier } from '../tokens/token.verifier.js';
import { Admission } from './admission.js';

/** What a browser sends along when it signs in. */
export interface Browser {
  address: string;
  /** The secret of the session that it has so far. */
  session?: string;
}

/** Puts the steps together: a verifier finds the user, the policy decides, a session starts. */
@Injectable()
export class SignInService {
  constructor(
    private readonly passwords: PasswordVerifier,
    private readonly tokens: TokenVerifier,
    private readonly admission: Admission,
    private readonly sessions: SessionsService,
  ) {}

  /** For one request. The secret is the user's password or one of their tokens. */
  async withBasic(
    username: string,
    secret: string,
    address: string,
  ): Promise<UserDetails | undefined> {
    const owner = secret.startsWith(TOKEN_PREFIX) ? await this.tokens.verify(secret) : undefined;
    if (owner && keyOf(owner.username) === keyOf(username)) return owner;
    return this.passwords.verify(username, secret, address);
  }

  /** The secret of a new session, or nothing if the credentials are wrong in any way. */
  async withForm(username: string, secret: string, browser: Browser): Promise<string | undefined> {
    const user = await this.withBasic(username, secret, browser.address);
    if (!user || !policy.startSession(user).allowed) return undefined;
    await this.admission.noteSeen(user);
    return this.sessions.start(user, browser.session);
  }
}
