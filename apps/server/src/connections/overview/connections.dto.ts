import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { OPTIONAL_TEXT } from '@rolebook/web';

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
