import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { SignInService, type UserDetails } from '@rolebook/directory';
import type { StrategyCreatedStatic } from 'passport';
import { BasicStrategy as HttpBasicStrategy } from 'passport-http';
import type { Request } from '../../http/request.js';
import { parseBasic } from './basic-credentials.js';

type Credentials = Pick<Request, 'headers' | 'ip'>;

@Injectable()
export class BasicStrategy extends PassportStrategy(HttpBasicStrategy, 'basic') {
  constructor(private readonly signIn: SignInService) {
    super({ realm: 'rolebook' });
  }

  /** Replaces passport-http's own parsing, which cuts a password at its first colon. */
  override authenticate(this: this & StrategyCreatedStatic, request: Partial<Credentials>): void {
    const credentials = parseBasic(request.headers?.authorization);
    if (!credentials) return this.fail();
    this.validate(...credentials, request.ip ?? '').then(
      (user) => (user ? this.success(user) : this.fail()),
      (error: unknown) => this.error(error),
    );
  }

  validate(username: string, secret: string, address: string): Promise<UserDetails | undefined> {
    return this.signIn.withBasic(username, secret, address);
  }
}
