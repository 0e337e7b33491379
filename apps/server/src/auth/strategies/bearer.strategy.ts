import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { SignInService, type UserDetails } from '@rolebook/directory';
import { Strategy } from 'passport-custom';
import type { Request } from '../../http/request.js';

/** Takes a token from the header only: in a URL it would end up in logs. */
@Injectable()
export class BearerStrategy extends PassportStrategy(Strategy, 'bearer') {
  constructor(private readonly signIn: SignInService) {
    super();
  }

  async validate({ headers }: Request): Promise<UserDetails | undefined> {
    const token = /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
    return token ? this.signIn.withToken(token) : undefined;
  }
}
