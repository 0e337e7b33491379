import { Delete, Get, Post } from '@nestjs/common';
import { type PageRequest, pageRequest } from '@rolebook/database';
import { Refusal, type UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { Outbox } from '@rolebook/mail';
import {
  AdminOnly,
  Caller,
  FormOn,
  Id,
  Input,
  QueryInput,
  ResourceController,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  type SentParameters,
  SentQuery,
  ShownAs,
} from '@rolebook/web';
import { MailAssembler, MailDto, OUTBOX_PATH, TestMailDto } from './mail.assembler.js';
import { OutboxPage } from './outbox.page.js';
import { type NewTestMail, newTestMail } from './outbox.schemas.js';
import { OutboxService } from './outbox.service.js';
import { testMailView } from './test-mail.view.js';

@ResourceController('outbox', 'Mail')
export class OutboxController {
  constructor(
    private readonly outbox: Outbox,
    private readonly service: OutboxService,
    private readonly assembler: MailAssembler,
  ) {}

  @Get()
  @AdminOnly()
  @ReturnsPage('List the mails that wait, or were refused', MailDto, 'mails')
  @ShownAs(OutboxPage)
  async list(
    @Caller() actor: UserDetails,
    @QueryInput(pageRequest()) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<MailDto>> {
    return this.assembler.toCollection(await this.outbox.list(query), sent, actor);
  }

  @Get(':id')
  @AdminOnly()
  @Returns('Read why a mail has not been sent', MailDto)
  @ShownAs(OutboxPage)
  async get(@Caller() actor: UserDetails, @Id() id: number): Promise<Resource<MailDto>> {
    const mail = await this.outbox.find(id);
    if (!mail) throw Refusal.notFound('mail');
    return this.assembler.toResource(mail, actor);
  }

  @Delete(':id')
  @AdminOnly()
  @ReturnsNothing('Delete a mail that has not been sent')
  @FormOn(OutboxPage, { notice: 'The mail was deleted.', next: () => OUTBOX_PATH })
  delete(@Caller() actor: UserDetails, @Id() id: number): Promise<void> {
    return this.service.delete(actor, id);
  }

  @Post('test')
  @AdminOnly()
  @Returns("Send a test mail at once, and read the mail server's answer", TestMailDto)
  @FormOn(OutboxPage, { viewOf: testMailView })
  async sendTest(
    @Caller() actor: UserDetails,
    @Input(newTestMail) { recipient }: NewTestMail,
  ): Promise<Resource<TestMailDto>> {
    return this.assembler.toTestResource(await this.service.sendTest(actor, recipient));
  }
}
