import { type DynamicModule, Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { DirectoryModule } from '@rolebook/directory';
import type { LdapSettings } from '@rolebook/settings';
import { OperationsModule } from '../../site/operations/operations.module.js';
import { LdapBinds } from './ldap-binds.js';
import { LdapDirectory } from './ldap-directory.js';
import { LdapGroups } from './ldap-groups.js';
import { LdapListener } from './ldap-listener.js';
import { LdapObserver } from './ldap-observer.js';
import { LdapPeople } from './ldap-people.js';
import { LdapTree } from './ldap-tree.js';
import { Posix } from './posix.js';

/** Imported only if a port is set. */
@Module({
  imports: [CredentialsModule, DirectoryModule, OperationsModule],
  providers: [LdapBinds, LdapDirectory, LdapGroups, LdapListener, LdapObserver, LdapPeople],
})
export class LdapModule {
  static forRoot({ baseDn, posixFirstId }: LdapSettings): DynamicModule {
    const posix = posixFirstId ? new Posix(posixFirstId) : undefined;
    return {
      module: LdapModule,
      providers: [{ provide: LdapTree, useValue: new LdapTree(baseDn, posix) }],
    };
  }
}
