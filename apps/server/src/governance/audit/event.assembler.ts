import { Injectable } from '@nestjs/common';
import type { Page } from '@rolebook/database';
import { type AuditEvent, auditQuery } from '@rolebook/directory';
import { type Collection, Resource } from '@rolebook/hypermedia';
import { collectionOf, type SentParameters, toDto } from '@rolebook/web';
import { EventDto } from './event.dto.js';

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
