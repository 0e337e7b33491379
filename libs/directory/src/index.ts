export {
  type Actor,
  type Credential,
  type Method,
  systemActor,
  type UserDetails,
  userSubject,
} from './access/actor.js';
export {
  Authorities,
  type ExplainedAuthority,
  type Permission,
  permissionsOf,
} from './access/authorities.js';
export { all, allowIf, type Decision, enforce } from './access/decision.js';
export { type FreshActor, withEnrollingActor, withFreshActor } from './access/fresh-actor.js';
export * as policy from './access/policy.js';
export { type AuditEntry, changesBetween, type Fields } from './audit/audit-entry.js';
export { type AuditAction, AuditEvent, type Changes } from './audit/audit-event.entity.js';
export { AuditTrail, OnAudited } from './audit/audit-trail.js';
export { type AuditQuery, auditQuery } from './audit/audit.schemas.js';
export { AuditService, type AuditSubject } from './audit/audit.service.js';
export { auditedRoleFields } from './audit/role-events.js';
export { userTarget } from './audit/user-events.js';
export { DirectoryModule } from './directory.module.js';
export {
  attributeIn,
  attributeName,
  type Attributes,
  formatAttributes,
} from './fields/attributes.js';
export { DAY_MS, endOf, expiry, formatIso, HOUR_MS, instant } from './fields/instant.js';
export { keyOf, searchKeyOf } from './fields/key.js';
export { faultsOf, fieldOf, parse, zodError } from './fields/parse.js';
export { numberIn } from './fields/posix-attributes.js';
export { flag, fromTime, idIn, term, untilTime } from './fields/query.js';
export { requireVisible } from './fields/invisible.js';
export { cutToLine, ignored, line, linkFields, optional, paragraph } from './fields/text.js';
export { type NewRole, newRole, RoleCreation } from './members/role-creation.js';
export { NamesRole, type RemovalImpact, RoleRemoval } from './members/role-removal.js';
export { ADMIN, GUEST, isBuiltIn, USER } from './model/built-in-roles.js';
export { Grant, isLive } from './model/grant.entity.js';
export { RoleCatalog, rolesInEffect } from './model/role-catalog.js';
export { blankRole, Role, roleVersion } from './model/role.entity.js';
export { User, userVersion } from './model/user.entity.js';
export { useUpIds } from './provisioning/group-ids.js';
export { groupFields } from './provisioning/group.schema.js';
export type { Member, MemberChanges } from './provisioning/provisioned-members.js';
export { type GroupChanges, ProvisionedRoles } from './provisioning/provisioned-roles.js';
export { type ProvisionedFields, ProvisionedUsers } from './provisioning/provisioned-users.js';
export {
  describeFault,
  explain,
  type Fault,
  listCodes,
  type Phrase,
  type Reason,
} from './refusals/reason.js';
export { Refusal, type RefusalKind, Throttled } from './refusals/refusal.js';
export { type ExpectedVersions, requireVersion, versionOf } from './refusals/version.js';
export { AccessReview, type Holder } from './review/access-review.js';
export { Moments } from './review/moments.js';
export {
  type AccessQuery,
  accessQuery,
  type AuthoritiesQuery,
  authoritiesQuery,
} from './review/review.schemas.js';
export {
  ROLE_REVISION,
  RoleCatalogCache,
  SELECT_ROLE_REVISION,
} from './roles/role-catalog-cache.js';
export { editedRole } from './roles/role-edits.js';
export { RoleResolver } from './roles/role-resolver.js';
export { RoleWriter } from './roles/role-writer.js';
export { hours, roleName, roleRef } from './roles/role.fields.js';
export {
  type RemovalQuery,
  removalQuery,
  type RolePatch,
  rolePatch,
  type RoleQuery,
  roleQuery,
  roleReplacement,
} from './roles/role.schemas.js';
export { RolesService } from './roles/roles.service.js';
export {
  BULK_ACTIONS,
  type BulkChange,
  bulkChange,
  BulkChanges,
  MAX_BULK_USERS,
} from './users/bulk-changes.js';
export { GrantsService, type UserGrant } from './users/grants.service.js';
export { lastAdminRefusal } from './users/last-admin.rule.js';
export { SELECT_PACKED_GRANTS, unpackGrants } from './users/packed-grants.js';
export { type NameHolders, soleHolder } from './users/typed-names.js';
export { NamesTaken } from './users/unique-names.rule.js';
export {
  isUpdate,
  OnUsersChanged,
  type UserChange,
  type UserUpdate,
} from './users/user-changes.js';
export {
  containing,
  holding,
  isGrantOfAny,
  SELECT_FIRST_NAME_KEY,
  selectAttributeKey,
  withAttributeContaining,
} from './users/user-conditions.js';
export { UserEditor } from './users/user-editor.js';
export { draftUser, editedUser, withGrant, withoutGrant } from './users/user-edits.js';
export { UserFinder } from './users/user-finder.js';
export { UserReader } from './users/user-reader.js';
export { type IndexedValue, UserWalk } from './users/user-walk.js';
export { password, userFields, username } from './users/user.fields.js';
export {
  chosenPassword,
  type EmailConfirmation,
  emailConfirmation,
  grantQuery,
  type MemberQuery,
  memberQuery,
  type NewGrant,
  newGrant,
  type NewMember,
  newMember,
  newUser,
  type NewUserForm,
  newUserForm,
  type PasswordChange,
  passwordChange,
  type UserChanges,
  userChanges,
  type UserFilters,
  userFilters,
  type UserQuery,
  userQuery,
} from './users/user.schemas.js';
export { UsersService } from './users/users.service.js';
