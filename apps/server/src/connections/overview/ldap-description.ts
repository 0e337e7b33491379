import { Injectable } from '@nestjs/common';
import { parse, type UserDetails, userQuery, UsersService } from '@rolebook/directory';
import { Settings } from '@rolebook/settings';
import type { LdapConnectionDto } from './connections.assembler.js';
import { LDAP_ACCOUNT } from './connections.schemas.js';

const ACCOUNTS_SHOWN = 5;

/** What an LDAP client has to be told. */
@Injectable()
export class LdapDescription {
  constructor(
    private readonly settings: Settings,
    private readonly users: UsersService,
  ) {}

  /** `hostname` is the one at which the caller reached Rolebook. */
  async for(
    actor: UserDetails,
    hostname: string,
    roleName = 'USER',
  ): Promise<LdapConnectionDto | undefined> {
    const { isOn, baseDn, ports, certificateFile } = this.settings.ldap;
    if (!isOn) return undefined;
    const tree = new (await import('../ldap/ldap-tree.js')).LdapTree(baseDn);
    const role = actor.catalog.byName(roleName);
    const accounts = await this.users.list(
      actor,
      parse(userQuery, { role: LDAP_ACCOUNT.role, enabled: 'true', size: ACCOUNTS_SHOWN }),
    );
    return {
      urls: Object.entries(ports).flatMap(([scheme, port]) =>
        port ? `${scheme}://${hostname}:${port}` : [],
      ),
      startTls: Boolean(ports.ldap && certificateFile),
      baseDn: tree.baseDn,
      peopleDn: tree.branchDn('people'),
      groupsDn: tree.branchDn('groups'),
      bindDns: accounts.items.map(({ username }) => tree.userDn(username)),
      roleFilter: role ? tree.holdersFilter(role) : null,
    };
  }
}
