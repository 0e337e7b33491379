import { Injectable } from '@nestjs/common';
import { keyOf, policy, type UserDetails } from '@rolebook/directory';
import { PasswordVerifier } from '../passwords/password.verifier.js';
import { type Browser, SessionKeeper } from '../sessions/session-keeper.js';
import { TOKEN_PREFIX } from '../tokens/access-token.entity.js';
import { TokenVerifier } from '../tokens/token.verifier.js';

/** Puts the steps together: a verifier finds the user, the policy decides, a session starts. */
@Injectable()
export class SignInService {
  constructor(
    private readonly passwords: PasswordVerifier,
    private readonly tokens: TokenVerifier,
    private readonly sessions: SessionKeeper,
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
    if (!user || !policy.startSession(user, ['pwd']).allowed) return undefined;
    return this.sessions.start(user, ['pwd'], browser);
  }
}
