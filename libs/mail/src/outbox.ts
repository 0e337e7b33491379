import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  Database,
  dueAt,
  findEntityPage,
  insertMany,
  type Listing,
  type Page,
  type PageRequest,
  purge,
  Sweep,
  type Transaction,
} from '@rolebook/database';
import { defineHook, Hooks } from '@rolebook/hooks';
import { type MailSettings, NotConfigured, Settings } from '@rolebook/settings';
import { LessThanOrEqual, MoreThan, Repository } from 'typeorm';
import { type MailCap, withinCap } from './mail-cap.js';
import { MailCount } from './mail-count.entity.js';
import { OutboxPause, THE_PAUSE } from './outbox-pause.entity.js';
import { OutgoingMail } from './outgoing-mail.entity.js';

export interface MailDraft extends Pick<
  OutgoingMail,
  'recipient' | 'subject' | 'body' | 'linkId' | 'expiresAt'
> {
  /** By default, a notice. */
  kind?: OutgoingMail['kind'];
  /** A mail over its cap is left out. */
  cap?: MailCap;
}

/**
 * Marks the method that gives a mail's link a new secret as the mail is sent, so that no secret is
 * stored in the outbox. It returns the link's URL, or undefined if the link no longer works.
 */
export const MakesMailLink = defineHook<
  [tx: Transaction, linkId: number],
  Promise<string | undefined>
>();

/** The mails that wait. Each is written in the transaction of the change that it tells of. */
@Injectable()
export class Outbox {
  readonly isEnabled: boolean;

  constructor(
    @InjectRepository(OutgoingMail) private readonly mails: Repository<OutgoingMail>,
    private readonly database: Database,
    private readonly settings: Settings,
    private readonly hooks: Hooks,
  ) {
    this.isEnabled = settings.mail !== undefined;
  }

  @Sweep()
  async sweep(): Promise<void> {
    await purge(this.database, OutgoingMail, { expiresAt: LessThanOrEqual(Date.now()) });
    await purge(this.database, MailCount, { expiresAt: LessThanOrEqual(Date.now()) });
  }

  /** Returns the mail settings. */
  requireEnabled(): MailSettings {
    if (this.settings.mail) return this.settings.mail;
    throw new NotConfigured('mail-not-configured');
  }

  async add(tx: Transaction, drafts: readonly MailDraft[]): Promise<void> {
    const state = dueAt(tx.now);
    const mails: Partial<OutgoingMail>[] = [];
    for (const { kind = 'notice', cap, ...draft } of drafts) {
      const body = cap ? await withinCap(tx, cap, draft.body) : draft.body;
      if (body !== undefined) mails.push({ id: tx.next('outbox'), kind, ...draft, body, ...state });
    }
    await insertMany(tx.manager, OutgoingMail, mails);
  }

  async list(query: PageRequest): Promise<Page<OutgoingMail>> {
    const listing: Listing = {
      from: 'outbox',
      id: 'id',
      conditions: [['expires_at > ?', Date.now()]],
    };
    const page = await findEntityPage(this.mails, listing, query, this.database.scanner);
    const pause = await this.database.reader.findOneBy(OutboxPause, THE_PAUSE);
    return { ...page, items: page.items.map((mail) => heldBy(pause, mail)) };
  }

  async find(id: number): Promise<OutgoingMail | null> {
    const mail = await this.mails.findOneBy({ id, expiresAt: MoreThan(Date.now()) });
    return mail && heldBy(await this.database.reader.findOneBy(OutboxPause, THE_PAUSE), mail);
  }

  /** Returns the mail, if there was one. If it is being sent just now, it may still arrive. */
  async remove({ manager, now }: Transaction, id: number): Promise<OutgoingMail | null> {
    const mail = await manager.findOneBy(OutgoingMail, { id, expiresAt: MoreThan(now) });
    if (mail) await manager.delete(OutgoingMail, { id });
    return mail;
  }

  /** The text to send, with its link. Returns undefined if that link no longer works. */
  async completeBody(tx: Transaction, { body, linkId }: OutgoingMail): Promise<string | undefined> {
    if (linkId === null) return body;
    const [url] = await this.hooks.call(MakesMailLink, tx, linkId);
    return url && `${body}\n\n${url}`;
  }
}

/** A mail that waits only for the server shows when that is tried next, and why. */
function heldBy(pause: OutboxPause | null, mail: OutgoingMail): OutgoingMail {
  if (!pause || pause.endsAt <= mail.nextAttemptAt) return mail;
  return { ...mail, nextAttemptAt: pause.endsAt, lastError: pause.reason };
}
