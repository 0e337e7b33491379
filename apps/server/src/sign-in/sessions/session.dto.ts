import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { Exposed, ExposedTime, OPTIONAL_TEXT } from '@rolebook/web';

@ApiSchema({ name: 'Session' })
export class SessionDto {
  @Exposed({ type: 'integer', format: 'int64' }) id!: number;
  @ExposedTime() createdAt!: string;
  @ExposedTime() lastUsedAt!: string;
  @Exposed(OPTIONAL_TEXT) address!: string | null;
  @Exposed(OPTIONAL_TEXT) userAgent!: string | null;
  @ApiProperty({ description: 'Whether this request came in it.' }) current!: boolean;
}
