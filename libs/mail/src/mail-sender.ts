import { setTimeout as delay } from 'node:timers/promises';
import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { Settings } from '@rolebook/settings';
import { Outbox } from './outbox.js';
import { SendFailure } from './smtp/send-failure.js';
import { SmtpClient } from './smtp/smtp-client.js';

const POLL_MS = 1000;
/** What a mail that is under way gets to finish at a shutdown. */
const GRACE_MS = 1000;

/** Empties the outbox in the background. Only the server provides it, so a command sends nothing. */
@Injectable()
export class MailSender implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(MailSender.name);
  private readonly cutOff = new AbortController();
  private client?: SmtpClient;
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;

  constructor(
    private readonly settings: Settings,
    private readonly outbox: Outbox,
  ) {}

  onApplicationBootstrap(): void {
    const { mail, publicUrl } = this.settings;
    if (!mail) return;
    const client = (this.client = new SmtpClient(mail, publicUrl));
    this.timer = setInterval(() => this.start(client), POLL_MS);
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await Promise.race([this.running, delay(GRACE_MS, undefined, { ref: false })]);
    this.cutOff.abort();
    await this.running;
    this.client?.close();
  }

  private start(client: SmtpClient): void {
    this.running ??= this.sendDue(client)
      .catch((error: unknown) => this.logger.warn(`Mail was put off: ${String(error)}`))
      .finally(() => (this.running = undefined));
  }

  /** A failure ends the round, so that a server that is down is tried once a second at most. */
  private async sendDue(client: SmtpClient): Promise<void> {
    while (this.timer) {
      const mail = await this.outbox.lease();
      if (!mail) return;
      try {
        await client.send(mail, this.cutOff.signal);
      } catch (error) {
        const reason = SendFailure.of(error).message;
        this.logger.warn(`Mail ${mail.id} was not sent: ${reason}`);
        return this.outbox.noteFailed(mail, reason);
      }
      await this.outbox.noteSent(mail);
    }
  }
}
