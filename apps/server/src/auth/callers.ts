import { Injectable, UnauthorizedException } from '@nestjs/common';
import { Admission } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { type Request, visitorOf } from '@rolebook/web';
import { parseBasic } from './strategies/basic-credentials.js';
import { BasicStrategy } from './strategies/basic.strategy.js';
import { BearerStrategy } from './strategies/bearer.strategy.js';
import { SessionStrategy } from './strategies/session.strategy.js';

/** Runs the strategies without Passport around them, for a route outside Nest's guards. */
@Injectable()
export class Callers {
  constructor(
    private readonly basic: BasicStrategy,
    private readonly bearer: BearerStrategy,
    private readonly session: SessionStrategy,
    private readonly admission: Admission,
  ) {}

  async identify(request: Request): Promise<UserDetails> {
    const { authorization } = request.headers;
    const credentials = parseBasic(authorization);
    const verified = await (credentials
      ? this.basic.validate(...credentials, visitorOf(request))
      : (authorization ? this.bearer : this.session).validate(request));
    request.user = await this.admission.admit(verified);
    if (!request.user) throw new UnauthorizedException();
    return request.user;
  }
}
