export type { Match } from './identities/account-matcher.js';
export { ATTEMPT_SECONDS, Attempts, type Callback, type Errand } from './identities/attempts.js';
export {
  IdentitiesService,
  identityQuery,
  type OwnedIdentity,
} from './identities/identities.service.js';
export { ProviderVerifier, type Trial } from './identities/provider.verifier.js';
export { Identity } from './model/identity.entity.js';
export { Provider, PROVIDER_KINDS, type ProviderKind } from './model/provider.entity.js';
export { ProvidersModule } from './providers.module.js';
export {
  blankProvider,
  editedProvider,
  namedRoleIds,
  providerVersion,
} from './registry/provider-edits.js';
export { auditedProviderFields, keepsLinks, ProviderWriter } from './registry/provider-writer.js';
export {
  type GroupRole,
  groupRole,
  type NewProvider,
  newProvider,
  type ProviderChanges,
  providerChanges,
  providerQuery,
} from './registry/provider.schemas.js';
export { ProvidersService } from './registry/providers.service.js';
