import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { BasicVerifier, type Visitor } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { type Request, visitorOf } from '@rolebook/web';
import type { StrategyCreatedStatic } from 'passport';
import { BasicStrategy as HttpBasicStrategy } from 'passport-http';
import { parseBasic } from './basic-credentials.js';

@Injectable()
export class BasicStrategy extends PassportStrategy(HttpBasicStrategy, 'basic') {
  constructor(private readonly verifier: BasicVerifier) {
    super({ realm: 'rolebook' });
  }

  /** Replaces passport-http's own parsing, which cuts a password at its first colon. */
  override authenticate(
    this: this & StrategyCreatedStatic,
    request: object & Partial<Pick<Request, 'headers' | 'ip'>>,
  ): void {
    const credentials = parseBasic(request.headers?.authorization);
    if (!credentials) return this.fail();
    this.validate(...credentials, visitorOf(request)).then(
      (user) => (user ? this.success(user) : this.fail()),
      (error: unknown) => this.error(error),
    );
  }

  validate(username: string, secret: string, visitor: Visitor): Promise<UserDetails | undefined> {
    return this.verifier.verify(username, secret, visitor);
  }
}
