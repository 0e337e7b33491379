import { Injectable } from '@nestjs/common';
import type { Application } from '@rolebook/applications';
import type { Page } from '@rolebook/database';
import type { UserDetails } from '@rolebook/directory';
import type { Action, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { type RequestCase, RequestReader } from '@rolebook/requests';
import { Card, useText, withNext } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { admittingRoleIds, rolesToAskFor } from '../entry-roles.js';
import { askAction, RequestAssembler, type RequestDto } from '../request.assembler.js';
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
        translatable('Waiting for your decision'),
        await this.reader.awaitingDecisionBy(actor, ROWS),
        actor,
      ),
      this.card(
        translatable('Your pending requests'),
        await this.reader.pendingOf(actor, ROWS),
        actor,
      ),
    ];
  }

  private card(
    title: string,
    { items }: Pick<Page<RequestCase>, 'items'>,
    actor: UserDetails,
  ): ComponentChildren {
    return (
      items.length > 0 && (
        <PendingCard
          title={title}
          requests={items.map((found) => this.assembler.toResource(found, actor))}
        />
      )
    );
  }

  /** Offers to ask for the roles that would let them in. Having asked, they go to `next`, if given. */
  async offerFor(
    application: Application,
    actor: UserDetails,
    next?: string,
  ): Promise<ComponentChildren> {
    const { items } = await this.reader.pendingOf(actor, ROWS, [
      ...admittingRoleIds(actor, application),
    ]);
    if (items.length > 0)
      return this.card(translatable('You have asked for access'), { items }, actor);
    const action = askAction(actor, rolesToAskFor(actor, application));
    return action && <AskCard action={{ ...action, target: withNext(action.target, { next }) }} />;
  }
}

/** Mark the title `translatable`. */
function PendingCard({
  title,
  requests,
}: {
  title: string;
  requests: Resource<RequestDto>[];
}): VNode {
  const t = useText();
  return (
    <Card title={t.lookUp(title).text} more={[t('All pending'), '/requests?state=pending']}>
      <RequestTable requests={requests} empty="" />
    </Card>
  );
}

function AskCard({ action }: { action: Action }): VNode {
  const t = useText();
  return (
    <Card title={t('Ask for access')}>
      <AskForm action={action} />
    </Card>
  );
}
