import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Resource } from '@rolebook/hypermedia';
import { type State, STATES } from '@rolebook/requests';
import { Exposed, ExposedTime, OPTIONAL_TEXT, optionalObject } from '@rolebook/web';
import { RoleRefDto } from '../../users/role-refs/role-ref.dto.js';
import { UserRefDto } from '../../users/user-ref.dto.js';

@ApiSchema({ name: 'AccessRequest' })
export class RequestDto {
  @Exposed({ type: 'integer' }) id!: number;
  @ApiProperty() user!: UserRefDto;
  @ApiProperty({ type: RoleRefDto }) role!: Resource<RoleRefDto>;
  @Exposed({ type: 'integer' }) hours!: number;
  @Exposed() reason!: string;
  @ApiProperty({ enum: STATES }) state!: State;
  @ExposedTime() createdAt!: string;
  @ApiProperty(optionalObject(UserRefDto)) decidedBy!: UserRefDto | null;
  @ExposedTime({ nullable: true }) decidedAt!: string | null;
  @Exposed(OPTIONAL_TEXT) comment!: string | null;
  @ApiProperty({
    ...OPTIONAL_TEXT,
    format: 'date-time',
    description: 'When the approved hours end.',
  })
  expiresAt!: string | null;
}

@ApiSchema({ name: 'AskableRole' })
export class AskableRoleDto extends RoleRefDto {
  @Exposed({ type: 'integer' }) maxHours!: number;
}
