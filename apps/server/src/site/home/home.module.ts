import { Module } from '@nestjs/common';
import { AppearanceModule } from '@rolebook/appearance';
import { ApplicationsModule } from '@rolebook/applications';
import { DirectoryModule } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import { Navigation, WebModule } from '@rolebook/web';
import { AuditModule } from '../../governance/audit/audit.module.js';
import { RequestRoutesModule } from '../../governance/requests/request-routes.module.js';
import { UsersModule } from '../../users/users.module.js';
import { FirstStepsCard } from './first-steps.card.js';
import { HomeAssembler } from './home.assembler.js';
import { HomeController } from './home.controller.js';
import { HomePage } from './home.page.js';
import { SetupWarnings } from './setup-warnings.js';

@Module({
  imports: [
    AppearanceModule,
    ApplicationsModule,
    AuditModule,
    DirectoryModule,
    RequestRoutesModule,
    UsersModule,
    WebModule,
  ],
  controllers: [HomeController],
  providers: [FirstStepsCard, HomeAssembler, HomePage, SetupWarnings],
})
export class HomeModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'self',
      path: '/',
      label: translatable('Home'),
      icon: 'M3 9.5 10 3l7 6.5M5 8v9h10V8',
      order: 0,
    });
  }
}
