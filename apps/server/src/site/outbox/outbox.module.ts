import { Module } from '@nestjs/common';
import { AppearanceModule } from '@rolebook/appearance';
import { DirectoryModule, policy } from '@rolebook/directory';
import { MailModule, MailSender, Outbox } from '@rolebook/mail';
import { Navigation, WebModule } from '@rolebook/web';
import { MailAssembler, OUTBOX_PATH } from './mail.assembler.js';
import { OutboxController } from './outbox.controller.js';
import { OutboxPage } from './outbox.page.js';
import { OutboxService } from './outbox.service.js';

@Module({
  imports: [AppearanceModule, DirectoryModule, MailModule, WebModule],
  controllers: [OutboxController],
  providers: [MailAssembler, MailSender, OutboxPage, OutboxService],
})
export class OutboxModule {
  constructor(navigation: Navigation, outbox: Outbox) {
    if (!outbox.isEnabled) return;
    navigation.add({
      rel: 'outbox',
      path: OUTBOX_PATH,
      label: 'Outbox',
      icon: 'M2.5 4.5h15v11h-15v-11Zm0 .5 7.5 6 7.5-6',
      order: 40,
      offerTo: policy.beAdmin,
    });
  }
}
