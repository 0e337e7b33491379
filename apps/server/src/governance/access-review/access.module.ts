import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { DirectoryModule, policy } from '@rolebook/directory';
import { RequestsModule } from '@rolebook/requests';
import { Navigation, WebModule } from '@rolebook/web';
import { AccessController } from './access.controller.js';
import { AccessPage } from './access.page.js';
import { HolderAssembler } from './holder.assembler.js';

@Module({
  imports: [ApplicationsModule, DirectoryModule, RequestsModule, WebModule],
  controllers: [AccessController],
  providers: [AccessPage, HolderAssembler],
})
export class AccessModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'access',
      path: '/access',
      label: 'Access review',
      icon: 'M9 14.5a5.5 5.5 0 1 0 0-11 5.5 5.5 0 0 0 0 11Zm4-1.5 4 4M6.8 9l1.5 1.5L11.2 7.5',
      order: 28,
      isForm: true,
      offerTo: (actor) => policy.hold(actor, 'users:read'),
    });
  }
}
