import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  Database,
  findEntityPage,
  Housekeeping,
  insertMany,
  type Listing,
  type Page,
  type PageRequest,
  type Transaction,
} from '@rolebook/database';
import { NotConfigured, Settings } from '@rolebook/settings';
import { LessThanOrEqual, MoreThan, Repository } from 'typeorm';
import { OutgoingMail } from './outgoing-mail.entity.js';
import { SEND_TIMEOUT_MS } from './smtp/smtp-client.js';

export type MailDraft = Pick<
  OutgoingMail,
  'recipient' | 'subject' | 'body' | 'linkId' | 'expiresAt'
>;

/** Gives a link a fresh secret and returns its URL. Nothing, if the link no longer works. */
type LinkMaker = (tx: Transaction, linkId: number) => Promise<string | undefined>;

/** Long enough that an attempt has timed out before another instance takes the mail. */
const LEASE_MS = 3 * SEND_TIMEOUT_MS;
const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 15 * 60_000;

/** The mails that wait. Each is written in the transaction of the change that it tells of. */
@Injectable()
export class Outbox {
  readonly isEnabled: boolean;
  private makeLink?: LinkMaker;

  constructor(
    @InjectRepository(OutgoingMail) private readonly mails: Repository<OutgoingMail>,
    private readonly database: Database,
    settings: Settings,
    housekeeping: Housekeeping,
  ) {
    this.isEnabled = settings.mail !== undefined;
    housekeeping.purge(OutgoingMail, () => ({ expiresAt: LessThanOrEqual(Date.now()) }));
  }

  requireEnabled(): void {
    if (!this.isEnabled)
      throw new NotConfigured('No mail can be sent. Set SMTP_URL and MAIL_FROM.');
  }

  makeLinksWith(makeLink: LinkMaker): void {
    this.makeLink = makeLink;
  }

  add(tx: Transaction, drafts: readonly MailDraft[]): Promise<void> {
    const state = { createdAt: tx.now, attempts: 0, nextAttemptAt: tx.now };
    const mails = drafts.map((draft) => ({ id: tx.next('outbox'), ...draft, ...state }));
    return insertMany(tx.manager, OutgoingMail, mails);
  }

  list(query: PageRequest): Promise<Page<OutgoingMail>> {
    const listing: Listing = {
      from: 'outbox',
      id: 'id',
      conditions: [['expires_at > ?', Date.now()]],
    };
    return findEntityPage(this.mails, listing, query, this.database.scanner);
  }

  find(id: number): Promise<OutgoingMail | null> {
    return this.mails.findOneBy({ id, expiresAt: MoreThan(Date.now()) });
  }

  /** The mail that has been due the longest, complete with its link, for this instance alone. */
  async lease(): Promise<OutgoingMail | undefined> {
    while (await this.mails.existsBy({ nextAttemptAt: LessThanOrEqual(Date.now()) })) {
      const mail = await this.database.write((tx) => this.leaseFirst(tx));
      if (mail) return mail;
    }
    return undefined;
  }

  async noteSent({ id }: OutgoingMail): Promise<void> {
    await this.database.write(({ manager }) => manager.delete(OutgoingMail, { id }));
  }

  async noteFailed({ id, attempts }: OutgoingMail, lastError: string): Promise<void> {
    const wait = Math.min(FIRST_RETRY_MS * 2 ** (attempts - 1), LONGEST_RETRY_MS);
    await this.database.write(({ manager, now }) =>
      manager.update(OutgoingMail, { id, attempts }, { lastError, nextAttemptAt: now + wait }),
    );
  }

  private async leaseFirst(tx: Transaction): Promise<OutgoingMail | undefined> {
    const mail = await tx.manager.findOne(OutgoingMail, {
      where: { nextAttemptAt: LessThanOrEqual(tx.now) },
      order: { nextAttemptAt: 'ASC', id: 'ASC' },
    });
    if (!mail) return undefined;
    const { id, linkId } = mail;
    const url = linkId === null ? '' : await this.makeLink?.(tx, linkId);
    if (url === undefined || mail.expiresAt <= tx.now) {
      await tx.manager.delete(OutgoingMail, { id });
      return undefined;
    }
    const lease = { attempts: mail.attempts + 1, nextAttemptAt: tx.now + LEASE_MS };
    await tx.manager.update(OutgoingMail, { id }, lease);
    return { ...mail, ...lease, body: url ? `${mail.body}\n\n${url}` : mail.body };
  }
}
