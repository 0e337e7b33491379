import { Injectable } from '@nestjs/common';
import type { Application } from '@rolebook/applications';
import type { Page } from '@rolebook/database';
import type { UserDetails } from '@rolebook/directory';
import { type RequestCase, RequestReader } from '@rolebook/requests';
import { Card } from '@rolebook/web';
import type { ComponentChildren } from 'preact';
import { askAction, RequestAssembler } from '../request.assembler.js';
import { AskForm, RequestTable } from './request-parts.js';

const ROWS = 8;

/** The cards about requests on the home page, and on the page that refuses entry to an application. */
@Injectable()
export class RequestCards {
  constructor(
    private readonly reader: RequestReader,
    private readonly assembler: RequestAssembler,
  ) {}

  async pendingFor(actor: UserDetails): Promise<ComponentChildren> {
    return [
      this.card(
        'Waiting for your decision',
        await this.reader.awaitingDecisionBy(actor, ROWS),
        actor,
      ),
      this.card('Your pending requests', await this.reader.pendingOf(actor, ROWS), actor),
    ];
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

  /** Offers to ask for the roles that would let them in. */
  async offerFor({ roles }: Application, actor: UserDetails): Promise<ComponentChildren> {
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
