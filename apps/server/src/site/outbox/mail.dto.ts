import { ApiSchema } from '@nestjs/swagger';
import { Exposed, ExposedTime, OPTIONAL_TEXT } from '@rolebook/web';

@ApiSchema({ name: 'Mail' })
export class MailDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed() recipient!: string;
  @Exposed() subject!: string;
  @Exposed({ type: 'integer' }) attempts!: number;
  @Exposed(OPTIONAL_TEXT) lastError!: string | null;
  @ExposedTime() createdAt!: string;
  @ExposedTime() nextAttemptAt!: string;
  @ExposedTime() expiresAt!: string;
  @ExposedTime({ nullable: true }) refusedAt!: string | null;
}
