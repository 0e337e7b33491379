import { Injectable } from '@nestjs/common';
import { type Application, ApplicationCatalog, enter } from '@rolebook/applications';
import type { UserDetails } from '@rolebook/directory';
import type { Action, Resource } from '@rolebook/hypermedia';
import { obstacleTo, type RequestCase, RequestReader } from '@rolebook/requests';
import {
  ActionForm,
  type AnyView,
  Card,
  Facts,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  refusalText,
  Time,
  translated,
  type Visit,
  Worded,
} from '@rolebook/web';
import type { ComponentChildren } from 'preact';
import { admittingRoleIds } from '../entry-roles.js';
import { RequestAssembler, type RequestDto } from '../request.assembler.js';
import { hoursText, requestTitle, StateBadge, stateText } from './request-parts.js';

const NAMED_DECIDERS = 5;

@Injectable()
export class RequestPage implements Page<Resource<RequestDto>>, FormPage {
  constructor(
    private readonly reader: RequestReader,
    private readonly assembler: RequestAssembler,
    private readonly applications: ApplicationCatalog,
  ) {}

  show(_request: Resource<RequestDto>, visit: Visit): Promise<AnyView> {
    return this.load(visit);
  }

  async load(visit: Visit): Promise<AnyView> {
    const found = await this.reader.get(visit.actor, idOf(visit));
    const request = this.assembler.toResource(found, visit.actor);
    const { data, links } = request;
    const { approve, deny, withdraw } = request.actions();
    const obstacle = obstacleTo(found, 'approve');
    const deciders =
      data.state === 'pending' ? await this.reader.decidersOf(found, NAMED_DECIDERS) : [];
    const opened = await this.openedBy(found, visit.actor);
    return translated((t) => {
      const title = requestTitle(t, data);
      const decision = (action: Action | undefined, label: string): ComponentChildren =>
        action && (
          <Card title={t.lookUp(action.title).text}>
            <ActionForm action={action} wording={{ comment: { label } }} class="single">
              <button class={action === approve ? 'primary' : undefined}>
                {t.lookUp(action.title).text}
              </button>
            </ActionForm>
          </Card>
        );
      const content = (
        <>
          <Heading
            title={title}
            subtitle={<StateBadge state={data.state} />}
            parent={[t('Requests'), '/requests']}
          />
          <div class="columns">
            <Card title={t('Request')}>
              <Facts
                facts={[
                  [t('Who'), <Link to={links.user}>{data.user.username}</Link>],
                  [
                    t('Role'),
                    <>
                      <Link to={links.role} class="tag">
                        {data.role.data.name}
                      </Link>{' '}
                      {data.role.data.description}
                    </>,
                  ],
                  [t('For'), hoursText(t, data.hours)],
                  [t('Reason'), <span class="prose">{data.reason}</span>],
                  [t('Asked'), <Time iso={data.createdAt} />],
                  [t('Who can decide'), deciders.join(', ')],
                  [
                    stateText(t, data.state),
                    data.decidedAt &&
                      t.rich('{time} by {username}', {
                        time: <Time iso={data.decidedAt} />,
                        username: data.decidedBy?.username ?? '',
                      }),
                  ],
                  [t('Comment'), data.comment && <span class="prose">{data.comment}</span>],
                  [t('The hours end'), data.expiresAt && <Time iso={data.expiresAt} />],
                ]}
              />
            </Card>
            <div>
              {opened.length > 0 && (
                <Card title={t('Your applications')}>
                  <div class="buttons">
                    {opened.map(({ name, title: label, url }) => (
                      <a key={name} href={url ?? undefined} class="button primary">
                        {label}
                      </a>
                    ))}
                  </div>
                </Card>
              )}
              {deny && !approve && (
                <p class="notice warning">
                  {t('It cannot be approved.')}{' '}
                  {obstacle && <Worded {...refusalText(t, obstacle)} />}
                </p>
              )}
              {decision(approve, t('Comment on the approval'))}
              {decision(deny, t('Comment on the denial'))}
              {decision(withdraw, t('Comment'))}
            </div>
          </div>
        </>
      );
      return { title, section: 'requests', content };
    });
  }

  /** For the person who asked: the applications that the approved role lets them into now. */
  private async openedBy(
    { request, role }: RequestCase,
    actor: UserDetails,
  ): Promise<Application[]> {
    if (request.outcome !== 'approved' || request.userId !== actor.id) return [];
    return (await this.applications.all()).filter(
      (application) =>
        application.url &&
        admittingRoleIds(actor, application).has(role.id) &&
        enter(actor, application).allowed,
    );
  }
}
