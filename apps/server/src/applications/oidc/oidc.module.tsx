import { Module } from '@nestjs/common';
import { SiteAddress } from '@rolebook/settings';
import { ProblemFilter } from '@rolebook/web';
import { LoginModule } from '../../sign-in/login/login.module.js';
import { ApplicationRoutesModule } from '../registry/application-routes.module.js';
import { ConnectionCards } from '../registry/pages/application.page.js';
import { ClientCard } from './client-card.js';
import { CurrentProvider } from './current-provider.js';
import { ErrorPages } from './error-pages.js';
import { LogoutRequests } from './logout-requests.js';
import { LogoutController } from './logout.controller.js';
import { OidcRoutes } from './oidc.routes.js';
import { ProviderServices } from './provider-services.js';

@Module({
  imports: [ApplicationRoutesModule, LoginModule],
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
export class OidcModule {
  constructor(cards: ConnectionCards, site: SiteAddress) {
    cards.add(10, async (application, resource) => (
      <ClientCard application={application} resource={resource} issuer={site.url} />
    ));
  }
}
