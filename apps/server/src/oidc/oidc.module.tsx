import { Module } from '@nestjs/common';
import { ProblemFilter } from '@rolebook/web';
import { BrowserSessions } from './browser-sessions.js';
import { CurrentProvider } from './current-provider.js';
import { ErrorPages } from './error-pages.js';
import { OidcRoutes } from './oidc.routes.js';
import { ProviderServices } from './provider-services.js';

@Module({
  providers: [
    BrowserSessions,
    CurrentProvider,
    ErrorPages,
    OidcRoutes,
    ProblemFilter,
    ProviderServices,
  ],
})
export class OidcModule {}
