import { type DynamicModule, Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { type Settings, SettingsModule } from '@rolebook/settings';
import { CheckModule } from './applications/check/check.module.js';
import { DeviceModule } from './applications/device/device.module.js';
import { GateModule } from './applications/gate/gate.module.js';
import { OidcModule } from './applications/oidc/oidc.module.js';
import { ApplicationRoutesModule } from './applications/registry/application-routes.module.js';
import { ApplicationSessionsModule } from './applications/sessions/application-sessions.module.js';
import { AuthModule } from './auth/auth.module.js';
import { ConnectionsModule } from './connections/overview/connections.module.js';
import { ScimModule } from './connections/scim/scim.module.js';
import { TransferRoutesModule } from './connections/transfer/transfer-routes.module.js';
import { AccessModule } from './governance/access-review/access.module.js';
import { AuditModule } from './governance/audit/audit.module.js';
import { ConfigRoutesModule } from './governance/config/config-routes.module.js';
import { IdentitiesModule } from './sign-in/providers/identities/identities.module.js';
import { ProviderLoginModule } from './sign-in/providers/login/provider-login.module.js';
import { ProviderRoutesModule } from './sign-in/providers/registry/provider-routes.module.js';
import { RequestRoutesModule } from './governance/requests/request-routes.module.js';
import { SignInsModule } from './governance/sign-ins/sign-ins.module.js';
import { RolesModule } from './roles/roles.module.js';
import { FactorsModule } from './sign-in/factors/factors.module.js';
import { LoginModule } from './sign-in/login/login.module.js';
import { PasskeysModule } from './sign-in/passkeys/passkeys.module.js';
import { PasswordLinksModule } from './sign-in/password-links/password-links.module.js';
import { SessionsModule } from './sign-in/sessions/sessions.module.js';
import { TokensModule } from './sign-in/tokens/tokens.module.js';
import { AppearanceRoutesModule } from './site/appearance/appearance-routes.module.js';
import { HomeModule } from './site/home/home.module.js';
import { OpenApiModule } from './site/openapi/openapi.module.js';
import { OperationsModule } from './site/operations/operations.module.js';
import { OutboxModule } from './site/outbox/outbox.module.js';
import { UsersModule } from './users/users.module.js';

@Module({
  imports: [
    AuthModule,
    UsersModule,
    RolesModule,
    // sign-in
    LoginModule,
    FactorsModule,
    PasskeysModule,
    ProviderRoutesModule,
    ProviderLoginModule,
    IdentitiesModule,
    PasswordLinksModule,
    SessionsModule,
    TokensModule,
    // applications
    ApplicationRoutesModule,
    ApplicationSessionsModule,
    CheckModule,
    DeviceModule,
    GateModule,
    OidcModule,
    // governance
    RequestRoutesModule,
    AccessModule,
    AuditModule,
    SignInsModule,
    ConfigRoutesModule,
    // connections; LDAP is added below
    ConnectionsModule,
    ScimModule,
    TransferRoutesModule,
    // site
    AppearanceRoutesModule,
    HomeModule,
    OpenApiModule,
    OperationsModule,
    OutboxModule,
  ],
})
export class AppModule {
  static async forRoot(settings: Settings): Promise<DynamicModule> {
    const imports = [SettingsModule.forRoot(settings), DatabaseModule.forRoot(settings.database)];
    if (settings.ldap.isOn) {
      const { LdapModule } = await import('./connections/ldap/ldap.module.js');
      imports.push(LdapModule.forRoot(settings.ldap));
    }
    return { module: AppModule, imports };
  }
}
