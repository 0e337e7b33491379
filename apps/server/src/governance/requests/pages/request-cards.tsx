import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Application } from '@rolebook/applications';
import type { Page } from '@rolebook/database';
import type { UserDetails } from '@rolebook/directory';
import { type RequestCase, RequestReader } from '@rolebook/requests';
import { Card } from '@rolebook/web';
import type { ComponentChildren } from 'preact';
import { NoEntryOffers } from '../../../applications/registry/pages/no-entry.page.js';
import { HomeCards } from '../../../site/home/home.page.js';
import { askAction, RequestAssembler } from '../request.assembler.js';
import { AskForm, RequestTable } from './request-parts.js';

const ROWS = 8;

/** What requests add to other features' pages. */
@Injectable()
export class RequestCards implements OnModuleInit {
  constructor(
    private readonly reader: RequestReader,
    private readonly assembler: RequestAssembler,
    private readonly home: HomeCards,
    private readonly noEntry: NoEntryOffers,
  ) {}

  onModuleInit(): void {
    this.home.add(5, async (actor) =>
      this.card(
        'Waiting for your decision',
        await this.reader.awaitingDecisionBy(actor, ROWS),
        actor,
      ),
    );
    this.home.add(6, async (actor) =>
      this.card('Your pending requests', await this.reader.pendingOf(actor, ROWS), actor),
    );
    this.noEntry.add(10, (application, actor) => this.offer(application, actor));
  }

  private card(
    title: string,
    { items }: Pick<Page<RequestCase>, 'items'>,
    actor: UserDetails,
  ): ComponentChildren {
    return (
      items.length > 0 && (
        <Card title={title} more={['All pending', '/requests?state=pending']}>
          <RequestTable
            requests={items.map((found) => this.assembler.toResource(found, actor))}
            empty=""
          />
        </Card>
      )
    );
  }

  /** For the roles that would let them in. */
  private async offer({ roles }: Application, actor: UserDetails): Promise<ComponentChildren> {
    const givers = actor.catalog.givers(...roles.map(({ id }) => id));
    const { items } = await this.reader.pendingOf(actor, ROWS, [...givers]);
    if (items.length > 0) return this.card('You have asked for access', { items }, actor);
    const action = askAction(
      actor,
      actor.catalog.roles.filter(({ id }) => givers.has(id)),
    );
    return (
      action && (
        <Card title="Ask for access">
          <AskForm action={action} />
        </Card>
      )
    );
  }
}
