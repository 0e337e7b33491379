import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { policy, type UserDetails } from '@rolebook/directory';
import { type Action, fieldsOf, Resource, withOverrides } from '@rolebook/hypermedia';
import { offer, OPTIONAL_TEXT } from '@rolebook/web';
import { SCIM_PATH } from '../scim/resource-types.js';
import { newAccount } from './connections.schemas.js';
import { LdapDescription } from './ldap-description.js';

@ApiSchema({ name: 'LdapConnection' })
export class LdapConnectionDto {
  @ApiProperty({ type: [String] }) urls!: string[];
  @ApiProperty() startTls!: boolean;
  @ApiProperty() baseDn!: string;
  @ApiProperty() peopleDn!: string;
  @ApiProperty() groupsDn!: string;
  @ApiProperty({ type: [String], description: 'The first few bind accounts.' }) bindDns!: string[];
  @ApiProperty({ ...OPTIONAL_TEXT, description: 'Null if there is no such role.' }) roleFilter!:
    string | null;
}

@ApiSchema({ name: 'Connections' })
export class ConnectionsDto {
  @ApiProperty() scimUrl!: string;
  @ApiPropertyOptional({ type: LdapConnectionDto, description: 'Absent while LDAP is off.' })
  ldap?: LdapConnectionDto;
}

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
