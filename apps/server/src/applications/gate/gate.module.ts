import { Module } from '@nestjs/common';
import { RequestRoutesModule } from '../../governance/requests/request-routes.module.js';
import { GateCard } from './gate.card.js';
import { GateController } from './gate.controller.js';

@Module({
  imports: [RequestRoutesModule],
  controllers: [GateController],
  providers: [GateCard],
  exports: [GateCard],
})
export class GateModule {}
