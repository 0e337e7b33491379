import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { Poller } from '@rolebook/database';
import { Settings } from '@rolebook/settings';
import { type Lease, MailQueue } from './mail-queue.js';
import { Outbox } from './outbox.js';
import { SendFailure } from './smtp/send-failure.js';
import { SmtpClient } from './smtp/smtp-client.js';

export interface TestResult {
  recipient: string;
  accepted: boolean;
  answer: string;
}

/** A request waits for the test, and must be answered before a proxy gives up on it. */
const TEST_TIMEOUT_MS = 20_000;

/** Empties the outbox in the background. Only the server provides it, so a command sends nothing. */
@Injectable()
export class MailSender implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(MailSender.name);
  private readonly poller = new Poller();
  private client?: SmtpClient;

  constructor(
    private readonly settings: Settings,
    private readonly outbox: Outbox,
    private readonly queue: MailQueue,
  ) {}

  onApplicationBootstrap(): void {
    const { mail, publicUrl } = this.settings;
    if (!mail) return;
    const client = (this.client = new SmtpClient(mail, publicUrl));
    // This start may have brought corrected settings.
    this.poller.run('Mail', () => this.queue.resume());
    this.poller.start(() => this.poller.run('Mail', () => this.sendDue(client)));
  }

  async onModuleDestroy(): Promise<void> {
    await this.poller.stop();
    this.client?.close();
  }

  /** Sends at once, on a new connection so that the login is tested too. A success ends a pause. */
  async sendTest(recipient: string, siteName: string): Promise<TestResult> {
    const subject = `A test mail from ${siteName}`;
    const body = `An administrator sent this mail to check that ${siteName} can reach you. You need do nothing.`;
    const client = new SmtpClient(this.outbox.requireEnabled(), this.settings.publicUrl);
    let answer: string;
    try {
      answer = await client.send({ recipient, subject, body }, this.poller.signal, TEST_TIMEOUT_MS);
    } catch (error) {
      return { recipient, accepted: false, answer: SendFailure.of(error).message };
    } finally {
      client.close();
    }
    await this.queue.resume();
    return { recipient, accepted: true, answer };
  }

  private async sendDue(client: SmtpClient): Promise<void> {
    while (this.poller.isStarted) {
      const lease = await this.queue.lease();
      if (!lease) return;
      await this.send(client, lease);
    }
  }

  private async send(client: SmtpClient, lease: Lease): Promise<void> {
    try {
      await client.send(lease.mail, this.poller.signal);
    } catch (error) {
      const failure = SendFailure.of(error);
      this.logger.warn(`Mail ${lease.mail.id} was not sent (${failure.kind}): ${failure.message}`);
      return this.queue.noteFailed(lease, failure);
    }
    await this.queue.noteSent(lease);
  }
}
