import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { Exposed, OPTIONAL_TEXT } from '@rolebook/web';

/** A role as seen from elsewhere. It goes no deeper, so no response has a cycle. */
@ApiSchema({ name: 'RoleReference' })
export class RoleRefDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed() name!: string;
  @Exposed(OPTIONAL_TEXT) description!: string | null;
}

@ApiSchema({ name: 'Grant' })
export class GrantDto extends RoleRefDto {
  @ApiProperty({ type: String, format: 'date-time', nullable: true }) expiresAt!: string | null;
}
