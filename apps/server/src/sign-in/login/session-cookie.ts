import { Injectable } from '@nestjs/common';
import { Admission, SessionVerifier } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { cookieIn } from '@rolebook/web';

/**
 * Finds the user of a browser's session cookie. A password or a token never signs a browser in to
 * an application.
 */
@Injectable()
export class SessionCookie {
  constructor(
    private readonly sessions: SessionVerifier,
    private readonly admission: Admission,
  ) {}

  async isLive(secretHash: string): Promise<boolean> {
    return (await this.sessions.verifyHash(secretHash)) !== undefined;
  }

  async userOf(cookies: string | undefined): Promise<UserDetails | undefined> {
    const secret = cookieIn(cookies, 'rolebook_session');
    return secret ? this.admission.admit(await this.sessions.verify(secret)) : undefined;
  }
}
