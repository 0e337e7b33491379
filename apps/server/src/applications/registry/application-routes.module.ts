import { Module } from '@nestjs/common';
import { AppearanceModule } from '@rolebook/appearance';
import { ApplicationsModule } from '@rolebook/applications';
import { ConfigModule } from '@rolebook/config';
import { DirectoryModule } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import { Navigation, WebModule } from '@rolebook/web';
import { SignInsModule } from '../../governance/sign-ins/sign-ins.module.js';
import { RoleRefModule } from '../../users/role-refs/role-ref.module.js';
import { GateModule } from '../gate/gate.module.js';
import { ApplicationPagesController } from './application-pages.controller.js';
import { ApplicationAssembler } from './application.assembler.js';
import { ApplicationsController } from './applications.controller.js';
import { ClaimFormsController } from './claim-forms.controller.js';
import { IconsController } from './icons.controller.js';
import { AddApplicationPage } from './pages/add-application.page.js';
import { ApplicationPage } from './pages/application.page.js';
import { ApplicationsPage } from './pages/applications.page.js';
import { ClaimPage } from './pages/claim.page.js';
import { DeleteApplicationPage } from './pages/delete-application.page.js';
import { PreviewPage } from './pages/preview.page.js';

const ICON = 'M3.5 3.5h5v5h-5v-5Zm8 0h5v5h-5v-5Zm-8 8h5v5h-5v-5Zm8 0h5v5h-5v-5Z';

@Module({
  imports: [
    AppearanceModule,
    ApplicationsModule,
    ConfigModule,
    DirectoryModule,
    GateModule,
    RoleRefModule,
    SignInsModule,
    WebModule,
  ],
  controllers: [
    ApplicationsController,
    ApplicationPagesController,
    ClaimFormsController,
    IconsController,
  ],
  providers: [
    ApplicationAssembler,
    AddApplicationPage,
    ApplicationPage,
    ApplicationsPage,
    ClaimPage,
    DeleteApplicationPage,
    PreviewPage,
  ],
})
export class ApplicationRoutesModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'applications',
      path: '/applications',
      label: translatable('Applications'),
      icon: ICON,
      order: 25,
    });
  }
}
