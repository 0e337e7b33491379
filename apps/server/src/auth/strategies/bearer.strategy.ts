import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { TokenVerifier } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import type { Request } from '@rolebook/web';
import { Strategy } from 'passport-custom';

/** Takes a token from the header only: in a URL it would end up in logs. */
@Injectable()
export class BearerStrategy extends PassportStrategy(Strategy, 'bearer') {
  constructor(private readonly tokens: TokenVerifier) {
    super();
  }

  async validate({ headers: { authorization = '' } }: Request): Promise<UserDetails | undefined> {
    const token = /^bearer +(\S+)$/i.exec(authorization)?.[1];
    return token ? this.tokens.verify(token) : undefined;
  }
}
