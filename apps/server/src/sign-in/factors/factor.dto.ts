import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { Exposed, ExposedTime } from '@rolebook/web';

@ApiSchema({ name: 'Factor' })
export class FactorDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed({ enum: ['totp', 'passkey'] }) type!: string;
  @Exposed() name!: string;
  @Exposed() confirmed!: boolean;
  @ExposedTime() createdAt!: string;
  @ExposedTime({ nullable: true }) lastUsedAt!: string | null;
  @ApiPropertyOptional({ description: 'Base32. Only in the response that creates the factor.' })
  secret?: string;
  @ApiPropertyOptional({ description: 'The same as an otpauth URI, for a QR code.' }) uri?: string;
  @ApiPropertyOptional({
    type: [String],
    description: "Only when a user's first factor is confirmed.",
  })
  recoveryCodes?: string[];
}

@ApiSchema({ name: 'RecoveryCodes' })
export class RecoveryCodesDto {
  @ApiProperty({ type: [String] }) recoveryCodes!: string[];
}
