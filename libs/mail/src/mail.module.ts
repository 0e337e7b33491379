import { Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { HooksModule } from '@rolebook/hooks';
import { MailCount } from './mail-count.entity.js';
import { MailQueue } from './mail-queue.js';
import { OutboxPause } from './outbox-pause.entity.js';
import { Outbox } from './outbox.js';
import { OutgoingMail } from './outgoing-mail.entity.js';

@Module({
  imports: [DatabaseModule.forFeature([MailCount, OutgoingMail, OutboxPause]), HooksModule],
  providers: [MailQueue, Outbox],
  exports: [MailQueue, Outbox],
})
export class MailModule {}
