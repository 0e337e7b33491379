import { type DynamicModule, Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { CredentialsModule } from '@rolebook/credentials';
import { DirectoryModule } from '@rolebook/directory';
import type { Settings } from '@rolebook/settings';
import { WebModule } from '@rolebook/web';
import { AccessModule } from './access/access.module.js';
import { ApplicationRoutesModule } from './applications/application-routes.module.js';
import { AuditModule } from './audit/audit.module.js';
import { AuthModule } from './auth/auth.module.js';
import { CheckModule } from './check/check.module.js';
import { ConnectionsModule } from './connections/connections.module.js';
import { FactorsModule } from './factors/factors.module.js';
import { GateModule } from './gate/gate.module.js';
import { HomeModule } from './home/home.module.js';
import { LoginModule } from './login/login.module.js';
import { OidcModule } from './oidc/oidc.module.js';
import { OpenApiModule } from './openapi/openapi.module.js';
import { OperationsModule } from './operations/operations.module.js';
import { OutboxModule } from './outbox/outbox.module.js';
import { PasskeysModule } from './passkeys/passkeys.module.js';
import { PasswordLinksModule } from './password-links/password-links.module.js';
import { RequestRoutesModule } from './requests/request-routes.module.js';
import { RolesModule } from './roles/roles.module.js';
import { ScimModule } from './scim/scim.module.js';
import { SessionsModule } from './sessions/sessions.module.js';
import { TokensModule } from './tokens/tokens.module.js';
import { TransferRoutesModule } from './transfer/transfer-routes.module.js';
import { UsersModule } from './users/users.module.js';

@Module({
  imports: [
    CredentialsModule,
    ApplicationsModule,
    WebModule,
    OperationsModule,
    AuthModule,
    CheckModule,
    HomeModule,
    UsersModule,
    TokensModule,
    PasswordLinksModule,
    OutboxModule,
    SessionsModule,
    LoginModule,
    FactorsModule,
    PasskeysModule,
    RolesModule,
    ApplicationRoutesModule,
    GateModule,
    OidcModule,
    ScimModule,
    ConnectionsModule,
    RequestRoutesModule,
    AccessModule,
    AuditModule,
    TransferRoutesModule,
    OpenApiModule,
  ],
})
export class AppModule {
  static async forRoot(settings: Settings): Promise<DynamicModule> {
    const imports = [DirectoryModule.forRoot(settings)];
    if (settings.ldap.isOn) {
      const { LdapModule } = await import('./ldap/ldap.module.js');
      imports.push(LdapModule.forRoot(settings.ldap));
    }
    return { module: AppModule, imports };
  }
}
