import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { RequestRoutesModule } from '../../governance/requests/request-routes.module.js';
import { GateCard } from './gate.card.js';
import { GateController } from './gate.controller.js';
import { OfferController } from './offer.controller.js';

@Module({
  imports: [ApplicationsModule, CredentialsModule, RequestRoutesModule, WebModule],
  controllers: [GateController, OfferController],
  providers: [GateCard],
  exports: [GateCard],
})
export class GateModule {}
