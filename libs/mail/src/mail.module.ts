import { Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { Outbox } from './outbox.js';
import { OutgoingMail } from './outgoing-mail.entity.js';

@Module({
  imports: [DatabaseModule.forFeature([OutgoingMail])],
  providers: [Outbox],
  exports: [Outbox],
})
export class MailModule {}
