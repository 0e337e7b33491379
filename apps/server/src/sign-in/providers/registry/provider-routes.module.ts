import { Module } from '@nestjs/common';
import { DirectoryModule } from '@rolebook/directory';
import { ProvidersModule } from '@rolebook/providers';
import { WebModule } from '@rolebook/web';
import { RoleRefModule } from '../../../users/role-refs/role-ref.module.js';
import { ProviderAssembler } from './provider.assembler.js';
import { ProvidersController } from './providers.controller.js';

@Module({
  imports: [DirectoryModule, ProvidersModule, RoleRefModule, WebModule],
  controllers: [ProvidersController],
  providers: [ProviderAssembler],
})
export class ProviderRoutesModule {}
