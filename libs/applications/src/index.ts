export { type Api, apiFor, isSameResource } from './apis/api-access.js';
export { API_TOKEN_SECONDS, ApiTokens } from './apis/api-tokens.js';
export { ApplicationsModule } from './applications.module.js';
export { groupsFor } from './claims/told-roles.js';
export { UserClaims } from './claims/user-claims.js';
export { DEVICE_CODE_SECONDS, DeviceCodes, POLL_SECONDS } from './devices/device-codes.js';
export { DeviceSignIns, type WaitingDevice } from './devices/device-sign-ins.js';
export { GateSessions } from './gate/gate-sessions.js';
export { type Failure, LogoutOutbox } from './logout/logout-outbox.js';
export type { Logout } from './logout/logout.entity.js';
export { AccessRechecks } from './oidc/access-rechecks.js';
export { sidOf } from './oidc/application-session.entity.js';
export { ApplicationSessions, OFFLINE_SECONDS } from './oidc/application-sessions.js';
export {
  ApplicationSessionsService,
  type OwnedApplicationSession,
} from './oidc/application-sessions.service.js';
export { isSpent, OidcTokens, type TokenChanges } from './oidc/oidc-tokens.js';
export { ID_TOKEN_SECONDS, SigningKeys } from './oidc/signing-keys.js';
export { referencesTo } from './registry/api-references.js';
export { ApplicationCatalog, readApplications } from './registry/application-catalog.js';
export { ApplicationEditor } from './registry/application-editor.js';
export { blankApplication } from './registry/application-edits.js';
export { ApplicationWriter, auditedApplicationFields } from './registry/application-writer.js';
export {
  Application,
  applicationVersion,
  isOnlyService,
  namedRoles,
} from './registry/application.entity.js';
export {
  type ApplicationChanges,
  applicationChanges,
  applicationQuery,
  type NewApplication,
  newApplication,
  noFields,
} from './registry/application.schemas.js';
export {
  ApplicationsService,
  type RegisteredApplication,
  withNewSecret,
} from './registry/applications.service.js';
export { type ClaimRules, withRoleNames } from './registry/claim-rules.js';
export {
  type ClaimChanges,
  claimName,
  type ClaimValue,
  claimValue,
  MAX_ROLE_VALUES,
} from './registry/claim.schemas.js';
export { EntryCounter, type EntryCounts } from './registry/entry-counter.js';
export { enter, holdEntryRole } from './registry/entry.js';
export { loadProducts } from './registry/products/load-products.js';
export { type ClientSettings, type Product, productUrl } from './registry/products/product.js';
export { isRegistered } from './registry/redirect-uris.js';
