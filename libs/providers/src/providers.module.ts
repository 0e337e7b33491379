import { Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { DirectoryModule } from '@rolebook/directory';
import { Connectors } from './connectors/connectors.js';
import { Identity } from './model/identity.entity.js';
import { Provider } from './model/provider.entity.js';
import { ProviderWriter } from './registry/provider-writer.js';
import { ProvidersService } from './registry/providers.service.js';

/** The other services at which people sign in, and their accounts there. */
@Module({
  imports: [DatabaseModule.forFeature([Identity, Provider]), DirectoryModule],
  providers: [Connectors, ProvidersService, ProviderWriter],
  exports: [Connectors, ProvidersService],
})
export class ProvidersModule {}
