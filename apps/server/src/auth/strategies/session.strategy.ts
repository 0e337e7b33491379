import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { SessionVerifier } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { cookieIn, type Request } from '@rolebook/web';
import { Strategy } from 'passport-custom';

@Injectable()
export class SessionStrategy extends PassportStrategy(Strategy, 'session') {
  constructor(private readonly sessions: SessionVerifier) {
    super();
  }

  /** A cookie does not make up for a wrong `Authorization` header. */
  async validate({
    headers: { authorization, cookie },
  }: Request): Promise<UserDetails | undefined> {
    const secret = cookieIn(cookie, 'rolebook_session');
    return secret && !authorization ? this.sessions.verify(secret) : undefined;
  }
}
