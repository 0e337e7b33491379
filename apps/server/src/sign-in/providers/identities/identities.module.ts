import { Module } from '@nestjs/common';
import { ProvidersModule } from '@rolebook/providers';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../../users/users.module.js';
import { IdentitiesController } from './identities.controller.js';
import { IdentitiesPage } from './identities.page.js';
import { IdentityAssembler } from './identity.assembler.js';

@Module({
  imports: [ProvidersModule, UsersModule, WebModule],
  controllers: [IdentitiesController],
  providers: [IdentitiesPage, IdentityAssembler],
})
export class IdentitiesModule {}
