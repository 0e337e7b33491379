import { ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { Exposed, ExposedTime } from '@rolebook/web';

@ApiSchema({ name: 'AccessToken' })
export class TokenDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed() name!: string;
  @Exposed() readOnly!: boolean;
  @ExposedTime({ nullable: true }) expiresAt!: string | null;
  @ExposedTime() createdAt!: string;
  @ExposedTime({ nullable: true }) lastUsedAt!: string | null;

  @ApiPropertyOptional({ description: 'Only in the response that creates the token.' })
  secret?: string;
}
