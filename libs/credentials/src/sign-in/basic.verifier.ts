import { Injectable } from '@nestjs/common';
import { keyOf, type UserDetails } from '@rolebook/directory';
import { PasswordVerifier } from '../passwords/password.verifier.js';
import type { Visitor } from '../sign-in-log/sign-in-log.js';
import type { Purpose } from '../throttle/throttle-rules.js';
import { TOKEN_PREFIX } from '../tokens/access-token.entity.js';
import { TokenVerifier } from '../tokens/token.verifier.js';

/** A username with a secret that is the user's password or one of their tokens. */
@Injectable()
export class BasicVerifier {
  constructor(
    private readonly passwords: PasswordVerifier,
    private readonly tokens: TokenVerifier,
  ) {}

  async verify(
    username: string,
    secret: string,
    visitor: Visitor,
    purpose?: Purpose,
  ): Promise<UserDetails | undefined> {
    const owner = secret.startsWith(TOKEN_PREFIX) ? await this.tokens.verify(secret) : undefined;
    if (owner && keyOf(owner.username) === keyOf(username)) return owner;
    return this.passwords.verify(username, secret, visitor, purpose);
  }
}
