import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { CredentialsModule } from '@rolebook/credentials';
import { DirectoryModule } from '@rolebook/directory';
import { ProblemFilter, WebModule } from '@rolebook/web';
import { LoginModule } from '../../sign-in/login/login.module.js';
import { CurrentProvider } from './current-provider.js';
import { ErrorPages } from './error-pages.js';
import { LogoutRequests } from './logout-requests.js';
import { LogoutSender } from './logout-sender.js';
import { LogoutController } from './logout.controller.js';
import { OidcRoutes } from './oidc.routes.js';
import { ProviderServices } from './provider-services.js';
import { WebFingerController } from './webfinger.controller.js';

@Module({
  imports: [ApplicationsModule, CredentialsModule, DirectoryModule, LoginModule, WebModule],
  controllers: [LogoutController, WebFingerController],
  providers: [
    CurrentProvider,
    ErrorPages,
    LogoutRequests,
    LogoutSender,
    OidcRoutes,
    ProblemFilter,
    ProviderServices,
  ],
})
export class OidcModule {}
