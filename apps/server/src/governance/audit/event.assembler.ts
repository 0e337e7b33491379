import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { Page } from '@rolebook/database';
import { type AuditEvent, auditQuery, type Changes } from '@rolebook/directory';
import { type Collection, Resource } from '@rolebook/hypermedia';
import { collectionOf, Exposed, ExposedTime, type SentParameters, toDto } from '@rolebook/web';

@ApiSchema({ name: 'AuditActor' })
class ActorDto {
  @ApiProperty({ type: 'integer', nullable: true, description: 'Null for Rolebook itself.' }) id!:
    number | null;
  @ApiProperty() username!: string;
}

@ApiSchema({ name: 'AuditTarget' })
class TargetDto {
  @ApiProperty({ enum: ['user', 'role', 'application', 'provider', 'directory'] }) type!: string;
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

@Injectable()
export class EventAssembler {
  /** An event does not link to its actor or target, who may be gone. */
  toResource(event: AuditEvent): Resource<EventDto> {
    const dto = toDto(EventDto, event, {
      actor: { id: event.actorId, username: event.actorName },
      target: { type: event.targetType, id: event.targetId, name: event.targetName },
      changes: event.changes,
    });
    return new Resource(dto, { self: `/audit/${event.id}` });
  }

  toCollection(page: Page<AuditEvent>, sent: SentParameters): Collection<EventDto> {
    const toResource = (event: AuditEvent): Resource<EventDto> => this.toResource(event);
    return collectionOf({
      rel: 'events',
      path: '/audit',
      page,
      sent,
      search: auditQuery,
      toResource,
    });
  }
}
