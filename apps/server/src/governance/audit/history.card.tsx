import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, type AuditSubject, policy, User } from '@rolebook/directory';
import { withQuery } from '@rolebook/hypermedia';
import { Card, InEnglish } from '@rolebook/web';
import type { VNode } from 'preact';
import { UserCard } from '../../users/pages/user.page.js';
import { EventTable } from './event-table.js';
import { EventAssembler } from './event.assembler.js';

const ROWS = 6;

/** The latest events, for other pages to show to those who may read the audit trail. */
@Injectable()
export class HistoryCard {
  constructor(
    private readonly audit: AuditService,
    private readonly assembler: EventAssembler,
  ) {}

  @UserCard(90)
  ofUser({ id }: User, actor: Actor): Promise<VNode | null> {
    return this.render('History', actor, { user: id });
  }

  async render(title: string, actor: Actor, filter: AuditSubject): Promise<VNode | null> {
    if (!policy.hold(actor, 'audit:read').allowed) return null;
    const items = await this.audit.latest(actor, ROWS, filter);
    return (
      <InEnglish>
        <Card title={title} more={['All changes', withQuery('/audit', filter)]}>
          <EventTable
            events={items.map((event) => this.assembler.toResource(event))}
            empty="No change is on record."
          />
        </Card>
      </InEnglish>
    );
  }
}
