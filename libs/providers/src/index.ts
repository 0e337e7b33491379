export type { Attempt } from './connectors/connector.js';
export { Connectors } from './connectors/connectors.js';
export type { Account } from './model/account.js';
export { Identity } from './model/identity.entity.js';
export { Provider, PROVIDER_KINDS, type ProviderKind } from './model/provider.entity.js';
export { ProvidersModule } from './providers.module.js';
export { providerVersion } from './registry/provider-edits.js';
export {
  type NewProvider,
  newProvider,
  type ProviderChanges,
  providerChanges,
  providerQuery,
} from './registry/provider.schemas.js';
export { ProvidersService } from './registry/providers.service.js';
