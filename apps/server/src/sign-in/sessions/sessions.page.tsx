import { Injectable } from '@nestjs/common';
import { sessionQuery, SessionsService } from '@rolebook/credentials';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import { translatable, type Translate } from '@rolebook/languages';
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
import { SessionAssembler, type SessionDto } from './session.assembler.js';

type Sessions = Collection<SessionDto> | Resource<SessionDto>;

const BROWSERS = {
  Edg: 'Edge',
  'OPR/': 'Opera',
  'Firefox/': 'Firefox',
  'Chrome/': 'Chrome',
  'Safari/': 'Safari',
};
const SYSTEMS = {
  Android: 'Android',
  iPhone: 'iOS',
  iPad: 'iPadOS',
  Windows: 'Windows',
  'Mac OS': 'macOS',
  Linux: 'Linux',
};

@Injectable()
export class SessionsPage implements Page<Sessions> {
  constructor(
    private readonly sessions: SessionsService,
    private readonly assembler: SessionAssembler,
    private readonly part: UserPart,
  ) {}

  show(sessions: Sessions, visit: Visit): Promise<AnyView> {
    return this.part.view(
      translatable('Sessions'),
      <SessionsCard sessions={asCollection(sessions)} />,
      visit,
    );
  }

  @UserCard(20)
  async card(user: User, actor: UserDetails): Promise<VNode | null> {
    if (!policy.readCredentials(actor, user).allowed) return null;
    const sent = { sort: 'id,desc' };
    const { page } = await this.sessions.list(actor, user.id, parse(sessionQuery, sent));
    return <SessionsCard sessions={this.assembler.toCollection(user, page, sent, actor)} />;
  }
}

function SessionsCard({ sessions }: { sessions: Collection<SessionDto> }): VNode {
  const t = useText();

  const browser = ({ data }: Resource<SessionDto>): VNode => (
    <span>
      <span class="name" title={data.userAgent ?? undefined}>
        {describeBrowser(data.userAgent ?? '', t)}
      </span>{' '}
      {data.current && <span class="badge">{t('This one')}</span>}
    </span>
  );
  const end = (session: Resource<SessionDto>): VNode => (
    <ActionButton
      action={session.actions().delete}
      subject={t('the session of {time}', { time: readableTime(session.data.createdAt) })}
      class="small danger quiet"
    />
  );
  return (
    <Card title={t('Sessions')}>
      <Table
        rows={sessions.items}
        empty={t('No browser is signed in.')}
        columns={[
          { label: t('Browser'), cell: browser },
          { label: t('Address'), cell: ({ data }) => data.address },
          { label: t('Signed in'), cell: ({ data }) => <Time iso={data.createdAt} /> },
          { label: t('Last used'), cell: ({ data }) => <Time iso={data.lastUsedAt} /> },
          { label: t('Actions'), isActions: true, cell: end },
        ]}
      />
      <Pager collection={sessions} />
    </Card>
  );
}

/** Each browser also names those that it descends from, so the first match is the one. */
export function describeBrowser(userAgent: string, t: Translate): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (marks) => Object.entries(marks).find(([mark]) => userAgent.includes(mark))?.[1],
  );
  if (browser && system) return t('{browser} on {system}', { browser, system });
  return browser ?? system ?? (userAgent.slice(0, 40) || t('Unknown'));
}
