import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { DatabaseModule } from '@rolebook/database';
import { DirectoryModule } from '@rolebook/directory';
import { Connectors } from './connectors/connectors.js';
import { AccountMatcher } from './identities/account-matcher.js';
import { Attempts } from './identities/attempts.js';
import { IdentitiesService } from './identities/identities.service.js';
import { IdentityWriter } from './identities/identity-writer.js';
import { ProviderVerifier } from './identities/provider.verifier.js';
import { Identity } from './model/identity.entity.js';
import { Provider } from './model/provider.entity.js';
import { ProviderWriter } from './registry/provider-writer.js';
import { ProvidersService } from './registry/providers.service.js';

/** The other services at which people sign in, and their accounts there. */
@Module({
  imports: [DatabaseModule.forFeature([Identity, Provider]), CredentialsModule, DirectoryModule],
  providers: [
    AccountMatcher,
    Attempts,
    Connectors,
    IdentitiesService,
    IdentityWriter,
    ProviderVerifier,
    ProviderWriter,
    ProvidersService,
  ],
  exports: [Attempts, IdentitiesService, ProviderVerifier, ProviderWriter, ProvidersService],
})
export class ProvidersModule {}
