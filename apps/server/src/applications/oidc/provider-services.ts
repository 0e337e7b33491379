import { Injectable } from '@nestjs/common';
import {
  ApiTokens,
  ApplicationCatalog,
  ApplicationSessions,
  DeviceCodes,
  OidcTokens,
  UserClaims,
} from '@rolebook/applications';
import { AnswerCache, SignInLog } from '@rolebook/credentials';
import { SessionCookie } from '../../sign-in/login/session-cookie.js';
import { ErrorPages } from './error-pages.js';

/** What the provider, which is built on first use and outside Nest, needs of the rest. */
@Injectable()
export class ProviderServices {
  constructor(
    readonly answers: AnswerCache<{ headers: Record<string, string>; body: string }>,
    readonly applications: ApplicationCatalog,
    readonly applicationSessions: ApplicationSessions,
    readonly apiTokens: ApiTokens,
    readonly claims: UserClaims,
    readonly deviceCodes: DeviceCodes,
    readonly tokens: OidcTokens,
    readonly sessions: SessionCookie,
    readonly errorPages: ErrorPages,
    readonly signIns: SignInLog,
  ) {}
}
