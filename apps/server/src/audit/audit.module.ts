import { Module } from '@nestjs/common';
import { AuditController } from './audit.controller.js';
import { AuditPage } from './audit.page.js';
import { EventAssembler } from './event.assembler.js';
import { HistoryCard } from './history.card.js';

@Module({
  controllers: [AuditController],
  providers: [EventAssembler, AuditPage, HistoryCard],
  exports: [HistoryCard],
})
export class AuditModule {}
