import { Injectable } from '@nestjs/common';
import { ApplicationSessionsService } from '@rolebook/applications';
import { sessionQuery } from '@rolebook/credentials';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import { type Action, asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  ActionButton,
  type AnyView,
  Card,
  type Page,
  Pager,
  readableTime,
  Table,
  Time,
  useText,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { UserPart } from '../../users/pages/user-part.js';
import { UserCard } from '../../users/pages/user.page.js';
import { signOutAction } from '../../users/user.actions.js';
import {
  ApplicationSessionAssembler,
  type ApplicationSessionDto,
} from './application-session.assembler.js';

type Sessions = Collection<ApplicationSessionDto>;

@Injectable()
export class ApplicationSessionsPage implements Page<Sessions | Resource<ApplicationSessionDto>> {
  constructor(
    private readonly sessions: ApplicationSessionsService,
    private readonly assembler: ApplicationSessionAssembler,
    private readonly part: UserPart,
  ) {}

  show(sessions: Sessions | Resource<ApplicationSessionDto>, visit: Visit): Promise<AnyView> {
    return this.part.view(
      translatable('Applications'),
      <SessionsCard sessions={asCollection(sessions)} />,
      visit,
    );
  }

  @UserCard(21)
  async card(user: User, actor: UserDetails): Promise<VNode | null> {
    if (!policy.readCredentials(actor, user).allowed) return null;
    const sent = { sort: 'id,desc' };
    const page = await this.sessions.list(actor, user.id, parse(sessionQuery, sent));
    return (
      <SessionsCard
        sessions={this.assembler.toCollection(user.id, page, sent, actor)}
        signOut={signOutAction(user, actor)}
      />
    );
  }
}

function SessionsCard({ sessions, signOut }: { sessions: Sessions; signOut?: Action }): VNode {
  const t = useText();
  const end = (session: Resource<ApplicationSessionDto>): VNode => (
    <ActionButton
      action={session.actions().delete}
      subject={t('the session of {time}', { time: readableTime(session.data.createdAt) })}
      class="small danger quiet"
    />
  );
  return (
    <Card title={t('Signed in to applications')}>
      <Table
        rows={sessions.items}
        empty={t('No application is signed in by OpenID Connect.')}
        columns={[
          {
            label: t('Application'),
            cell: ({ data }) => <span class="name">{data.application.title}</span>,
          },
          { label: t('Signed in'), cell: ({ data }) => <Time iso={data.createdAt} /> },
          { label: t('Last used'), cell: ({ data }) => <Time iso={data.lastUsedAt} /> },
          { label: t('Actions'), isActions: true, cell: end },
        ]}
      />
      <Pager collection={sessions} />
      {signOut && (
        <div class="footer buttons">
          <span class="hint">
            {t(
              'This ends the sessions in all browsers and applications. Personal tokens and linked accounts keep working.',
            )}
          </span>
          <ActionButton action={signOut} class="danger quiet" />
        </div>
      )}
    </Card>
  );
}
