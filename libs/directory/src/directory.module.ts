import { Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { HooksModule } from '@rolebook/hooks';
import { PasswordsModule } from '@rolebook/passwords';
import { AuditEvent } from './audit/audit-event.entity.js';
import { AuditTrail } from './audit/audit-trail.js';
import { AuditService } from './audit/audit.service.js';
import { HistoryStart, PastGrant, PastRole, PastUser } from './history/past.entities.js';
import { RoleCreation } from './members/role-creation.js';
import { RoleRemoval } from './members/role-removal.js';
import { Grant } from './model/grant.entity.js';
import { RoleInclusion } from './model/role-inclusion.entity.js';
import { Role } from './model/role.entity.js';
import { UnconfirmedEmail } from './model/unconfirmed-email.entity.js';
import { User } from './model/user.entity.js';
import { ProvisionedMembers } from './provisioning/provisioned-members.js';
import { ProvisionedRoles } from './provisioning/provisioned-roles.js';
import { ProvisionedUsers } from './provisioning/provisioned-users.js';
import { AccessReview } from './review/access-review.js';
import { HolderFinder } from './review/holder-finder.js';
import { Moments } from './review/moments.js';
import { RoleCatalogCache } from './roles/role-catalog-cache.js';
import { RoleWriter } from './roles/role-writer.js';
import { RolesService } from './roles/roles.service.js';
import { BulkChanges } from './users/bulk-changes.js';
import { GrantsService } from './users/grants.service.js';
import { SearchIndex } from './users/search-index.js';
import { UnconfirmedEmails } from './users/unconfirmed-emails.js';
import { UserEditor } from './users/user-editor.js';
import { UserFinder } from './users/user-finder.js';
import { UserReader } from './users/user-reader.js';
import { UserWalk } from './users/user-walk.js';
import { UsersService } from './users/users.service.js';

const EXPORTED = [
  AccessReview,
  AuditService,
  AuditTrail,
  BulkChanges,
  GrantsService,
  Moments,
  ProvisionedRoles,
  ProvisionedUsers,
  RoleCatalogCache,
  RoleCreation,
  RoleRemoval,
  RolesService,
  RoleWriter,
  UserFinder,
  UserReader,
  UsersService,
  UserWalk,
  UserEditor,
];

@Module({
  imports: [
    HooksModule,
    PasswordsModule,
    DatabaseModule.forFeature([
      AuditEvent,
      Grant,
      HistoryStart,
      PastGrant,
      PastRole,
      PastUser,
      Role,
      RoleInclusion,
      UnconfirmedEmail,
      User,
    ]),
  ],
  providers: [...EXPORTED, HolderFinder, ProvisionedMembers, SearchIndex, UnconfirmedEmails],
  exports: [...EXPORTED, PasswordsModule],
})
export class DirectoryModule {}
