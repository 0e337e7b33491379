import { Module } from '@nestjs/common';
import { ApplicationCatalog, enter } from '@rolebook/applications';
import { Navigation } from '@rolebook/web';
import { LoginDestinations } from '../../sign-in/login/login-destinations.js';
import { LoginModule } from '../../sign-in/login/login.module.js';
import { HomeModule } from '../../site/home/home.module.js';
import { HomeCards } from '../../site/home/home.page.js';
import { RoleRefModule } from '../../users/role-refs/role-ref.module.js';
import { ApplicationPagesController } from './application-pages.controller.js';
import { ApplicationAssembler } from './application.assembler.js';
import { ApplicationsController } from './applications.controller.js';
import { AddApplicationPage } from './pages/add-application.page.js';
import { ApplicationTiles } from './pages/application-parts.js';
import { ApplicationPage, ConnectionCards } from './pages/application.page.js';
import { ApplicationsPage } from './pages/applications.page.js';
import { DeleteApplicationPage } from './pages/delete-application.page.js';
import { NoEntryOffers } from './pages/no-entry.page.js';

const ICON = 'M3.5 3.5h5v5h-5v-5Zm8 0h5v5h-5v-5Zm-8 8h5v5h-5v-5Zm8 0h5v5h-5v-5Z';

@Module({
  imports: [HomeModule, LoginModule, RoleRefModule],
  controllers: [ApplicationsController, ApplicationPagesController],
  providers: [
    ApplicationAssembler,
    AddApplicationPage,
    ApplicationPage,
    ApplicationsPage,
    ConnectionCards,
    DeleteApplicationPage,
    NoEntryOffers,
  ],
  exports: [ConnectionCards, NoEntryOffers],
})
export class ApplicationRoutesModule {
  constructor(
    catalog: ApplicationCatalog,
    navigation: Navigation,
    home: HomeCards,
    login: LoginDestinations,
  ) {
    navigation.add({
      rel: 'applications',
      path: '/applications',
      label: 'Applications',
      icon: ICON,
      order: 25,
    });
    home.add(10, async (actor) => {
      const open = (await catalog.all()).filter(
        (application) => application.url && enter(actor, application).allowed,
      );
      return (
        open.length > 0 && (
          <section aria-label="Your applications">
            <ApplicationTiles applications={open} />
          </section>
        )
      );
    });
    // The pages that lead on to an application name it in their query.
    login.add(async (next) => {
      const name = new URLSearchParams(next.split('?')[1]).get('app');
      return name ? (await catalog.byName(name))?.title : undefined;
    });
  }
}
