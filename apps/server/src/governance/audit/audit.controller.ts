import { Get } from '@nestjs/common';
import { type AuditQuery, auditQuery, AuditService, type UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import {
  Caller,
  Id,
  QueryInput,
  Requires,
  ResourceController,
  Returns,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import { AuditPage } from './audit.page.js';
import { EventAssembler, EventDto } from './event.assembler.js';

@ResourceController('audit', 'Audit')
export class AuditController {
  constructor(
    private readonly audit: AuditService,
    private readonly assembler: EventAssembler,
  ) {}

  @Get()
  @Requires('audit:read')
  @ReturnsPage('List changes, newest first', EventDto, 'events')
  @ShownAs(AuditPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(auditQuery) query: AuditQuery,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<EventDto>> {
    return this.assembler.toCollection(await this.audit.list(actor, query), sent);
  }

  @Get(':id')
  @Requires('audit:read')
  @Returns('Read one change', EventDto)
  @ShownAs(AuditPage)
  async get(@Caller() actor: UserDetails, @Id() id: number): Promise<Resource<EventDto>> {
    return this.assembler.toResource(await this.audit.get(actor, id));
  }
}
