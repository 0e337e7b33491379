import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { SignInService, type UserDetails } from '@rolebook/directory';
import { Strategy } from 'passport-custom';
import { Cookies } from '../../http/cookies.js';
import type { Request } from '../../http/request.js';

@Injectable()
export class SessionStrategy extends PassportStrategy(Strategy, 'session') {
  constructor(
    private readonly signIn: SignInService,
    private readonly cookies: Cookies,
  ) {
    super();
  }

  /** A cookie does not make up for a wrong `Authorization` header. */
  async validate(request: Request): Promise<UserDetails | undefined> {
    const secret = this.cookies.get(request, 'rolebook_session');
    return secret && !request.headers.authorization ? this.signIn.withSession(secret) : undefined;
  }
}
