import { Module } from '@nestjs/common';
import { ProblemFilter } from '@rolebook/web';
import { LoginModule } from '../../sign-in/login/login.module.js';
import { CurrentProvider } from './current-provider.js';
import { ErrorPages } from './error-pages.js';
import { LogoutRequests } from './logout-requests.js';
import { LogoutController } from './logout.controller.js';
import { OidcRoutes } from './oidc.routes.js';
import { ProviderServices } from './provider-services.js';

@Module({
  imports: [LoginModule],
  controllers: [LogoutController],
  providers: [
    CurrentProvider,
    ErrorPages,
    LogoutRequests,
    OidcRoutes,
    ProblemFilter,
    ProviderServices,
  ],
})
export class OidcModule {}
