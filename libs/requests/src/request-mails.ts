import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import { isGrantOfAny, HOUR_MS, type RoleCatalog } from '@rolebook/directory';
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
}

/** Tells approvers of a request, and the person who asked of the decision. It does nothing without a mail server. */
@Injectable()
export class RequestMails {
  constructor(
    private readonly outbox: Outbox,
    private readonly site: SiteAddress,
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
    const [isGranted, ...values] = isGrantOfAny([...catalog.givers(role.approvers.id)]);
    const approvers = await tx.manager.query<Recipient[]>(
      `SELECT DISTINCT u.id, u.email FROM grants g JOIN users u ON u.id = g.user_id
      WHERE ${isGranted} AND u.enabled = 1 AND u.email IS NOT NULL AND u.id <> ? LIMIT ${MAX_RECIPIENTS}`,
      [...values, user.id],
    );
    const body = `"${user.username}" asks for the role "${role.name}", for ${durationOf(request)}, and gives this reason:\n\n${quoted(request.reason)}`;
    await this.send(tx, approvers, `A request for ${role.name}`, body, request);
  }

  async tellRequester(tx: Transaction, { request, user, role }: RequestCase): Promise<void> {
    const { outcome, deciderName, comment } = request;
    if (!this.outbox.isEnabled || !user.email || outcome === 'withdrawn') return;
    const body = `"${deciderName}" has ${outcome} your request for the role "${role.name}", for ${durationOf(request)}.`;
    await this.send(
      tx,
      [{ id: user.id, email: user.email }],
      `Your request for ${role.name} was ${outcome}`,
      comment ? `${body}\n\n${quoted(comment)}` : body,
      request,
    );
  }

  private send(
    tx: Transaction,
    recipients: Recipient[],
    subject: string,
    text: string,
    { id }: AccessRequest,
  ): Promise<void> {
    const body = this.site.url ? `${text}\n\n${this.site.url}/requests/${id}` : text;
    return this.outbox.add(
      tx,
      recipients.map((recipient) => ({
        recipient: recipient.email,
        cap: { name: `requests:${recipient.id}`, perHour: MAX_RECEIVED },
        subject,
        body,
        linkId: null,
        expiresAt: tx.now + LAPSE_MS,
      })),
    );
  }
}

function durationOf({ hours }: AccessRequest): string {
  return hours === 1 ? '1 hour' : `${hours} hours`;
}

/** Quotes what someone typed, so that it cannot be mistaken for Rolebook's own words or link. */
function quoted(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/^/gm, '> ');
}
