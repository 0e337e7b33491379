import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { DatabaseModule } from '@rolebook/database';
import { DirectoryModule } from '@rolebook/directory';
import { ApiTokens } from './apis/api-tokens.js';
import { UserClaims } from './claims/user-claims.js';
import { DeviceCode } from './devices/device-code.entity.js';
import { DeviceCodes } from './devices/device-codes.js';
import { DeviceSignIns } from './devices/device-sign-ins.js';
import { GateSession } from './gate/gate-session.entity.js';
import { GateSessions } from './gate/gate-sessions.js';
import { LogoutOutbox } from './logout/logout-outbox.js';
import { Logout } from './logout/logout.entity.js';
import { AccessRechecks } from './oidc/access-rechecks.js';
import { ApplicationSession } from './oidc/application-session.entity.js';
import { ApplicationSessions } from './oidc/application-sessions.js';
import { ApplicationSessionsService } from './oidc/application-sessions.service.js';
import { OidcToken } from './oidc/oidc-token.entity.js';
import { OidcTokens } from './oidc/oidc-tokens.js';
import { SessionEndings } from './oidc/session-endings.js';
import { SigningKey } from './oidc/signing-key.entity.js';
import { SigningKeys } from './oidc/signing-keys.js';
import { ApplicationCatalog } from './registry/application-catalog.js';
import { ApplicationRole } from './registry/application-role.entity.js';
import { ApplicationEditor } from './registry/application-editor.js';
import { ApplicationWriter } from './registry/application-writer.js';
import { Application } from './registry/application.entity.js';
import { ApplicationsService } from './registry/applications.service.js';
import { EntryCounter } from './registry/entry-counter.js';
import { ServiceUsers } from './registry/service-users.js';

const EXPORTED = [
  ApiTokens,
  ApplicationCatalog,
  ApplicationEditor,
  ApplicationsService,
  ApplicationWriter,
  EntryCounter,
  UserClaims,
  DeviceCodes,
  DeviceSignIns,
  GateSessions,
  ApplicationSessions,
  ApplicationSessionsService,
  AccessRechecks,
  LogoutOutbox,
  OidcTokens,
  SigningKeys,
];

/** The applications that people sign in to, and what each holds of a sign-in. */
@Module({
  imports: [
    DatabaseModule.forFeature([
      Application,
      ApplicationRole,
      DeviceCode,
      GateSession,
      ApplicationSession,
      Logout,
      OidcToken,
      SigningKey,
    ]),
    CredentialsModule,
    DirectoryModule,
  ],
  providers: [...EXPORTED, ServiceUsers, SessionEndings],
  exports: EXPORTED,
})
export class ApplicationsModule {}
