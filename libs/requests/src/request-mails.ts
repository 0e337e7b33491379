import { Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import type { Transaction } from '@rolebook/database';
import { isGrantOfAny, HOUR_MS, type RoleCatalog } from '@rolebook/directory';
import { type Translate, translatorFor } from '@rolebook/languages';
import { Outbox } from '@rolebook/mail';
import { SiteAddress } from '@rolebook/settings';
import { MoreThan } from 'typeorm';
import { AccessRequest, LAPSE_MS, type RequestCase } from './access-request.entity.js';

const MAX_RECIPIENTS = 100;
/** Of one person's requests within an hour. Later ones still reach the approvers' home pages. */
const MAX_MAILED = 10;
/** To one person within an hour, however many people ask. */
const MAX_RECEIVED = 30;

interface Recipient {
  id: number;
  email: string;
  language: string | null;
}

/** Tells approvers of a request, and the person who asked of the decision. It does nothing without a mail server. */
@Injectable()
export class RequestMails {
  constructor(
    private readonly outbox: Outbox,
    private readonly site: SiteAddress,
    private readonly appearance: AppearanceCache,
  ) {}

  async tellApprovers(
    tx: Transaction,
    { request, user, role }: RequestCase,
    catalog: RoleCatalog,
  ): Promise<void> {
    if (!this.outbox.isEnabled || !role.approvers) return;
    if (
      (await tx.manager.countBy(AccessRequest, {
        userId: user.id,
        createdAt: MoreThan(tx.now - HOUR_MS),
      })) > MAX_MAILED
    )
      return;
    const [isGranted, ...parameters] = isGrantOfAny([...catalog.givers(role.approvers.id)]);
    const approvers = await tx.manager.query<Recipient[]>(
      `SELECT DISTINCT u.id, u.email, u.language FROM grants g JOIN users u ON u.id = g.user_id
      WHERE ${isGranted} AND u.enabled = 1 AND u.email IS NOT NULL AND u.id <> ? LIMIT ${MAX_RECIPIENTS}`,
      [...parameters, user.id],
    );
    const values = { username: user.username, role: role.name, hours: request.hours };
    await this.send(tx, approvers, request, request.reason, (t) => [
      t('A request for {role}', values),
      t(
        '"{username}" asks for the role "{role}", for {hours, plural, one {# hour} other {# hours}}, and gives this reason:',
        values,
      ),
    ]);
  }

  async tellRequester(tx: Transaction, { request, user, role }: RequestCase): Promise<void> {
    const { outcome, deciderName, comment } = request;
    if (!this.outbox.isEnabled || !user.email || outcome === 'withdrawn') return;
    const values = { approver: deciderName ?? '', role: role.name, hours: request.hours };
    const recipient = { id: user.id, email: user.email, language: user.language };
    await this.send(tx, [recipient], request, comment, (t) =>
      outcome === 'approved'
        ? [
            t('Your request for {role} was approved', values),
            t(
              '"{approver}" has approved your request for the role "{role}", for {hours, plural, one {# hour} other {# hours}}.',
              values,
            ),
          ]
        : [
            t('Your request for {role} was denied', values),
            t(
              '"{approver}" has denied your request for the role "{role}", for {hours, plural, one {# hour} other {# hours}}.',
              values,
            ),
          ],
    );
  }

  /** `typed` is the reason or the comment, which follows the opening. */
  private async send(
    tx: Transaction,
    recipients: Recipient[],
    { id }: AccessRequest,
    typed: string | null,
    write: (t: Translate) => [subject: string, opening: string],
  ): Promise<void> {
    const { language } = await this.appearance.current();
    const link = this.site.url && `${this.site.url}/requests/${id}`;
    const drafts = recipients.map((recipient) => {
      const t = translatorFor(recipient.language, language);
      const [subject, opening] = write(t);
      return {
        recipient: recipient.email,
        cap: { name: `requests:${recipient.id}`, perHour: MAX_RECEIVED, t },
        subject,
        body: [opening, typed && quoted(typed), link].filter(Boolean).join('\n\n'),
        linkId: null,
        expiresAt: tx.now + LAPSE_MS,
      };
    });
    await this.outbox.add(tx, drafts);
  }
}

/** Quotes what someone typed, so that it cannot be mistaken for Rolebook's own words or link. */
function quoted(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/^/gm, '> ');
}
