import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Resource } from '@rolebook/hypermedia';
import { Exposed, ExposedTime, OPTIONAL_TEXT } from '../http/dto.js';
import { GrantDto, RoleRefDto } from '../roles/role-ref.dto.js';

@ApiSchema({ name: 'User' })
export class UserDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed() username!: string;
  @Exposed(OPTIONAL_TEXT) email!: string | null;
  @Exposed(OPTIONAL_TEXT) firstName!: string | null;
  @Exposed(OPTIONAL_TEXT) lastName!: string | null;
  @Exposed(OPTIONAL_TEXT) mobile!: string | null;
  @Exposed() enabled!: boolean;
  @ExposedTime() createdAt!: string;
  @ExposedTime() updatedAt!: string;

  @ApiProperty({ type: RoleRefDto }) role!: Resource<RoleRefDto>;
  @ApiProperty({ type: [GrantDto] }) roles!: Resource<GrantDto>[];
}
