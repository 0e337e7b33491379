import { Injectable } from '@nestjs/common';
import { policy, type UserDetails } from '@rolebook/directory';
import { type Action, fieldsOf, Resource, withOverrides } from '@rolebook/hypermedia';
import { offer } from '@rolebook/web';
import { SCIM_PATH } from '../scim/resource-types.js';
import type { ConnectionsDto } from './connections.dto.js';
import { newAccount } from './connections.schemas.js';
import { LdapDescription } from './ldap-description.js';

const SELF = '/connections';

@Injectable()
export class ConnectionsAssembler {
  constructor(private readonly ldap: LdapDescription) {}

  async toResource(
    actor: UserDetails,
    base: string,
    role?: string,
  ): Promise<Resource<ConnectionsDto>> {
    const ldap = await this.ldap.for(actor, new URL(base).hostname, role);
    const accountAction = (title: string, protocol: string, value: string): Action | undefined =>
      offer(policy.createServiceAccount(actor), () => ({
        title,
        method: 'POST',
        target: `${SELF}/${protocol}`,
        fields: withOverrides(fieldsOf(newAccount), () => ({ value })),
      }));
    return new Resource({ scimUrl: base + SCIM_PATH, ldap }, { self: SELF }, () => ({
      'connect-scim': accountAction('Create SCIM account', 'scim', 'scim'),
      'connect-ldap': ldap && accountAction('Create bind account', 'ldap', 'ldap-reader'),
    }));
  }
}
