import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Changes } from '@rolebook/directory';
import { Exposed, ExposedTime } from '@rolebook/web';

@ApiSchema({ name: 'AuditActor' })
class ActorDto {
  @ApiProperty({ type: 'integer', nullable: true, description: 'Null for Rolebook itself.' }) id!:
    number | null;
  @ApiProperty() username!: string;
}

@ApiSchema({ name: 'AuditTarget' })
class TargetDto {
  @ApiProperty({ enum: ['user', 'role', 'application', 'directory'] }) type!: string;
  @ApiProperty({ type: 'integer', nullable: true }) id!: number | null;
  @ApiProperty() name!: string;
}

@ApiSchema({ name: 'AuditEvent' })
export class EventDto {
  @Exposed({ type: 'integer' }) id!: number;
  @ExposedTime() at!: string;
  @Exposed() action!: string;

  @ApiProperty() actor!: ActorDto;
  @ApiProperty() target!: TargetDto;
  @ApiProperty({
    type: 'object',
    additionalProperties: {
      type: 'object',
      required: ['from', 'to'],
      properties: { from: {}, to: {} },
    },
  })
  changes!: Changes;
}
