import { Injectable } from '@nestjs/common';
import { ApplicationCatalog, OidcGrants, OidcTokens } from '@rolebook/applications';
import { Settings } from '@rolebook/settings';
import { BrowserSessions } from '../../sign-in/login/session-cookie.js';
import { ErrorPages } from './error-pages.js';

/** What the provider, which is built on first use and outside Nest, needs of the rest. */
@Injectable()
export class ProviderServices {
  constructor(
    readonly settings: Settings,
    readonly applications: ApplicationCatalog,
    readonly grants: OidcGrants,
    readonly tokens: OidcTokens,
    readonly sessions: BrowserSessions,
    readonly errorPages: ErrorPages,
  ) {}
}
