import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import type { Resource } from '@rolebook/hypermedia';
import { Exposed, OPTIONAL_TEXT } from '@rolebook/web';
import { RoleRefDto } from '../../users/role-refs/role-ref.dto.js';

/** All that someone who is not an admin sees. */
export class ApplicationLinkDto {
  @Exposed() name!: string;
  @Exposed() title!: string;
  @Exposed(OPTIONAL_TEXT) url!: string | null;
}

const FOR_ADMINS = { required: false, description: 'Only for ADMIN.' } as const;

@ApiSchema({ name: 'Application' })
export class ApplicationDto extends ApplicationLinkDto {
  @Exposed({ ...FOR_ADMINS, type: 'integer' }) id?: number;
  @ApiProperty({ ...FOR_ADMINS, type: [RoleRefDto] }) roles?: Resource<RoleRefDto>[];
  @Exposed(FOR_ADMINS) requiresSecondFactor?: boolean;
  @Exposed({ ...FOR_ADMINS, type: [String] }) redirectUris?: string[];
  @Exposed({ ...FOR_ADMINS, type: [String] }) postLogoutRedirectUris?: string[];
  @Exposed(FOR_ADMINS) public?: boolean;
  @Exposed(FOR_ADMINS) clientId?: string;
  @ApiPropertyOptional({ description: 'Only in the response that generates it.' })
  secret?: string;
}
