import { Get } from '@nestjs/common';
import { type PageRequest, pageRequest } from '@rolebook/database';
import { Refusal } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { Outbox } from '@rolebook/mail';
import {
  AdminOnly,
  Id,
  QueryInput,
  ResourceController,
  Returns,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import { MailAssembler } from './mail.assembler.js';
import { MailDto } from './mail.dto.js';
import { OutboxPage } from './outbox.page.js';

@ResourceController('outbox', 'Mail')
export class OutboxController {
  constructor(
    private readonly outbox: Outbox,
    private readonly assembler: MailAssembler,
  ) {}

  @Get()
  @AdminOnly()
  @ReturnsPage('List the mails that have not been sent yet', MailDto, 'mails')
  @ShownAs(OutboxPage)
  async list(
    @QueryInput(pageRequest()) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<MailDto>> {
    return this.assembler.toCollection(await this.outbox.list(query), sent);
  }

  @Get(':id')
  @AdminOnly()
  @Returns('Read why a mail has not been sent yet', MailDto)
  @ShownAs(OutboxPage)
  async get(@Id() id: number): Promise<Resource<MailDto>> {
    const mail = await this.outbox.find(id);
    if (!mail) throw Refusal.notFound('mail');
    return this.assembler.toResource(mail);
  }
}
