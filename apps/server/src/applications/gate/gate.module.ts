import { Module } from '@nestjs/common';
import { ApplicationRoutesModule } from '../registry/application-routes.module.js';
import { GateCard } from './gate.card.js';
import { GateController } from './gate.controller.js';

@Module({
  imports: [ApplicationRoutesModule],
  controllers: [GateController],
  providers: [GateCard],
})
export class GateModule {}
