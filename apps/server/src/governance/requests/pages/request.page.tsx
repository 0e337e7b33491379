import { Injectable } from '@nestjs/common';
import { explain } from '@rolebook/directory';
import type { Action, Resource } from '@rolebook/hypermedia';
import { obstacleTo, RequestReader } from '@rolebook/requests';
import {
  ActionForm,
  Card,
  counted,
  Facts,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  sentence,
  Time,
  type View,
  type Visit,
} from '@rolebook/web';
import type { ComponentChildren } from 'preact';
import { RequestAssembler, type RequestDto } from '../request.assembler.js';
import { StateBadge } from './request-parts.js';

const NAMED_DECIDERS = 5;

@Injectable()
export class RequestPage implements Page<Resource<RequestDto>>, FormPage {
  constructor(
    private readonly reader: RequestReader,
    private readonly assembler: RequestAssembler,
  ) {}

  show(_request: Resource<RequestDto>, visit: Visit): Promise<View> {
    return this.load(visit);
  }

  async load(visit: Visit): Promise<View> {
    const found = await this.reader.get(visit.actor, idOf(visit));
    const request = this.assembler.toResource(found, visit.actor);
    const { data, links } = request;
    const { approve, deny, withdraw } = request.actions();
    const obstacle = obstacleTo(found, 'approve');
    const deciders =
      data.state === 'pending' ? await this.reader.decidersOf(found, NAMED_DECIDERS) : [];
    const title = `${data.role.data.name} for ${data.user.username}`;
    const decision = (action: Action | undefined, label: string): ComponentChildren =>
      action && (
        <Card title={action.title}>
          <ActionForm action={action} wording={{ comment: { label } }} class="single">
            <button class={action === approve ? 'primary' : undefined}>{action.title}</button>
          </ActionForm>
        </Card>
      );
    const content = (
      <>
        <Heading
          title={title}
          subtitle={<StateBadge state={data.state} />}
          parent={['Requests', '/requests']}
        />
        <div class="columns">
          <Card title="Request">
            <Facts
              facts={[
                ['Who', <Link to={links.user}>{data.user.username}</Link>],
                [
                  'Role',
                  <>
                    <Link to={links.role} class="tag">
                      {data.role.data.name}
                    </Link>{' '}
                    {data.role.data.description}
                  </>,
                ],
                ['For', counted(data.hours, 'hour')],
                ['Reason', <span class="prose">{data.reason}</span>],
                ['Asked', <Time iso={data.createdAt} />],
                ['Who can decide', deciders.join(', ')],
                [
                  sentence(data.state),
                  data.decidedAt && (
                    <>
                      <Time iso={data.decidedAt} /> by {data.decidedBy?.username}
                    </>
                  ),
                ],
                ['Comment', data.comment && <span class="prose">{data.comment}</span>],
                ['The hours end', data.expiresAt && <Time iso={data.expiresAt} />],
              ]}
            />
          </Card>
          <div>
            {deny && !approve && (
              <p class="notice warning">It cannot be approved. {obstacle && explain(obstacle)}</p>
            )}
            {decision(approve, 'Comment on the approval')}
            {decision(deny, 'Comment on the denial')}
            {decision(withdraw, 'Comment')}
          </div>
        </div>
      </>
    );
    return { title, section: 'requests', content };
  }
}
