import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { translatable } from '@rolebook/languages';
import { RequestsModule } from '@rolebook/requests';
import { Navigation, WebModule } from '@rolebook/web';
import { RoleRefModule } from '../../users/role-refs/role-ref.module.js';
import { AskablePage } from './pages/askable.page.js';
import { RequestCards } from './pages/request-cards.js';
import { RequestPage } from './pages/request.page.js';
import { RequestsPage } from './pages/requests.page.js';
import { RequestAssembler } from './request.assembler.js';
import { RequestsController } from './requests.controller.js';

@Module({
  imports: [ApplicationsModule, RequestsModule, RoleRefModule, WebModule],
  controllers: [RequestsController],
  providers: [RequestAssembler, AskablePage, RequestCards, RequestPage, RequestsPage],
  exports: [RequestCards],
})
export class RequestRoutesModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'requests',
      path: '/requests',
      label: translatable('Requests'),
      icon: 'M13 11a4 4 0 1 0 0-8 4 4 0 0 0 0 8Zm-2.8-1.2L3 17m2-2 2 2m0-4 1.5 1.5',
      order: 27,
    });
  }
}
