import { Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import { Database } from '@rolebook/database';
import {
  type Actor,
  AuditTrail,
  enforce,
  policy,
  Refusal,
  withFreshActor,
} from '@rolebook/directory';
import { MailSender, Outbox, type TestResult } from '@rolebook/mail';

/** What admins do to the outbox. */
@Injectable()
export class OutboxService {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly sender: MailSender,
    private readonly audit: AuditTrail,
    private readonly appearance: AppearanceCache,
  ) {}

  delete(caller: Actor, id: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const mail = await this.outbox.remove(tx, id);
        if (!mail) throw Refusal.notFound('mail');
        const { recipient, subject } = mail;
        await this.audit.recordOperation(tx, actor, 'directory.mail-deleted', {
          recipient,
          subject,
        });
      }),
    );
  }

  async sendTest(caller: Actor, recipient: string): Promise<TestResult> {
    await this.database.write(
      withFreshActor(caller, (tx, actor) => {
        enforce(policy.administer(actor));
        this.outbox.requireEnabled();
        return this.audit.recordOperation(tx, actor, 'directory.mail-tested', { recipient });
      }),
    );
    return this.sender.sendTest(recipient, (await this.appearance.current()).name);
  }
}
