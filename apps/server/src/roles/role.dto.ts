import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Resource } from '@rolebook/hypermedia';
import { Exposed, OPTIONAL_TEXT, optionalObject } from '@rolebook/web';
import { RoleRefDto } from '../users/role-refs/role-ref.dto.js';

@ApiSchema({ name: 'Role' })
export class RoleDto extends RoleRefDto {
  @Exposed({ type: [String] }) permissions!: string[];

  @ApiProperty({ type: [RoleRefDto] }) includes!: Resource<RoleRefDto>[];
  @Exposed() requiresSecondFactor!: boolean;
  @ApiProperty(optionalObject(RoleRefDto)) approvers!: Resource<RoleRefDto> | null;

  @Exposed({ type: 'integer' }) maxHours!: number;

  @Exposed() provisioned!: boolean;

  @Exposed(OPTIONAL_TEXT) externalId!: string | null;

  @ApiProperty() builtIn!: boolean;
}
