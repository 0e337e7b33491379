import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { Exposed, ExposedTime } from '@rolebook/web';

@ApiSchema({ name: 'Authority' })
export class AuthorityDto {
  @Exposed() name!: string;
  @Exposed({ type: [String], description: 'The roles that give it, from the granted one on.' })
  via!: string[];
  @ExposedTime({ nullable: true }) expiresAt!: string | null;
}

@ApiSchema({ name: 'Authorities' })
export class AuthoritiesDto {
  @ApiProperty({ type: [AuthorityDto] }) roles!: AuthorityDto[];
  @ApiProperty({ type: [AuthorityDto] }) permissions!: AuthorityDto[];
}
