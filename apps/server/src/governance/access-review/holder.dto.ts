import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { Exposed, ExposedTime } from '@rolebook/web';
import type { UserRefDto } from '../../users/user-ref.dto.js';

@ApiSchema({ name: 'Holder' })
export class HolderDto {
  @ApiProperty() user!: UserRefDto;
  @Exposed({ type: [String], description: 'The roles that give it, from the granted one on.' })
  via!: string[];
  @ExposedTime({ nullable: true }) expiresAt!: string | null;
}
