import { ApiProperty, ApiSchema } from '@nestjs/swagger';

/** A user as they were at some time. They may have another name by now, or be gone. */
@ApiSchema({ name: 'UserReference' })
export class UserRefDto {
  @ApiProperty({ type: 'integer' }) id!: number;
  @ApiProperty() username!: string;
}
