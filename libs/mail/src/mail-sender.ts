import { setTimeout as delay } from 'node:timers/promises';
import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { type MailSettings, Settings } from '@rolebook/settings';
import { Outbox } from './outbox.js';
import { sendBySmtp } from './smtp.js';

const POLL_MS = 1000;
/** What a mail that is under way gets to finish at a shutdown. */
const GRACE_MS = 1000;
const MAX_ERROR_LENGTH = 500;

/** Empties the outbox in the background. Only the server provides it, so a command sends nothing. */
@Injectable()
export class MailSender implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(MailSender.name);
  private readonly cutOff = new AbortController();
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;

  constructor(
    private readonly settings: Settings,
    private readonly outbox: Outbox,
  ) {}

  onApplicationBootstrap(): void {
    const { mail } = this.settings;
    if (mail) this.timer = setInterval(() => this.start(mail), POLL_MS);
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await Promise.race([this.running, delay(GRACE_MS, undefined, { ref: false })]);
    this.cutOff.abort();
    await this.running;
  }

  private start(settings: MailSettings): void {
    this.running ??= this.sendDue(settings)
      .catch((error: unknown) => this.logger.warn(`Mail was put off: ${String(error)}`))
      .finally(() => (this.running = undefined));
  }

  /** A failure ends the round, so that a server that is down is tried once a second at most. */
  private async sendDue(settings: MailSettings): Promise<void> {
    while (this.timer) {
      const mail = await this.outbox.lease();
      if (!mail) return;
      try {
        await sendBySmtp(settings, mail, this.cutOff.signal);
      } catch (error) {
        const reason = describeFailure(error);
        this.logger.warn(`Mail ${mail.id} was not sent: ${reason}`);
        return this.outbox.noteFailed(mail, reason);
      }
      await this.outbox.noteSent(mail);
    }
  }
}

/** A spam filter's refusal may quote the link, so whatever could be its secret is left out. */
function describeFailure(error: unknown): string {
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error;
  const message = cause instanceof Error ? cause.message : String(cause);
  return message
    .replace(/[\w-]{32,}/g, '…')
    .slice(0, MAX_ERROR_LENGTH)
    .toWellFormed();
}
