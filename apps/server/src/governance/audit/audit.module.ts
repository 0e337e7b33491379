import { Module } from '@nestjs/common';
import { DirectoryModule, policy } from '@rolebook/directory';
import { Navigation, WebModule } from '@rolebook/web';
import { AuditController } from './audit.controller.js';
import { AuditPage } from './audit.page.js';
import { EventAssembler } from './event.assembler.js';
import { HistoryCard } from './history.card.js';

@Module({
  imports: [DirectoryModule, WebModule],
  controllers: [AuditController],
  providers: [EventAssembler, AuditPage, HistoryCard],
  exports: [HistoryCard],
})
export class AuditModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'audit',
      path: '/audit',
      label: 'Audit trail',
      icon: 'M10 17.5a7.5 7.5 0 1 0 0-15 7.5 7.5 0 0 0 0 15ZM10 6v4l2.7 1.7',
      order: 30,
      offerTo: (actor) => policy.hold(actor, 'audit:read'),
    });
  }
}
