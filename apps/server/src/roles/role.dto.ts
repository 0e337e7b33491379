import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Resource } from '@rolebook/hypermedia';
import { Exposed } from '@rolebook/web';
import { RoleRefDto } from '../role-refs/role-ref.dto.js';

@ApiSchema({ name: 'Role' })
export class RoleDto extends RoleRefDto {
  @Exposed({ type: [String] }) permissions!: string[];

  @ApiProperty({ type: [RoleRefDto] }) includes!: Resource<RoleRefDto>[];
  @Exposed() requiresSecondFactor!: boolean;
  @ApiProperty() builtIn!: boolean;
}
