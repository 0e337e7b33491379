import { Injectable } from '@nestjs/common';
import { sessionQuery, SessionsService } from '@rolebook/credentials';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import {
  ActionButton,
  Card,
  type Page,
  Pager,
  readableTime,
  Table,
  Time,
  type View,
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

  show(sessions: Sessions, visit: Visit): Promise<View> {
    return this.part.view('Sessions', <SessionsCard sessions={asCollection(sessions)} />, visit);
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
  const browser = ({ data }: Resource<SessionDto>): VNode => (
    <span>
      <span class="name" title={data.userAgent ?? undefined}>
        {describeBrowser(data.userAgent ?? '')}
      </span>{' '}
      {data.current && <span class="badge">This one</span>}
    </span>
  );
  const end = (session: Resource<SessionDto>): VNode => (
    <ActionButton
      action={session.actions().delete}
      subject={`the session of ${readableTime(session.data.createdAt)}`}
      class="small danger quiet"
    />
  );
  return (
    <Card title="Sessions">
      <Table
        rows={sessions.items}
        empty="No browser is signed in."
        columns={[
          { label: 'Browser', cell: browser },
          { label: 'Address', cell: ({ data }) => data.address },
          { label: 'Signed in', cell: ({ data }) => <Time iso={data.createdAt} /> },
          { label: 'Last used', cell: ({ data }) => <Time iso={data.lastUsedAt} /> },
          { label: 'Actions', isActions: true, cell: end },
        ]}
      />
      <Pager collection={sessions} />
    </Card>
  );
}

/** Each browser also names those that it descends from, so the first match is the one. */
function describeBrowser(userAgent: string): string {
  const names = [BROWSERS, SYSTEMS].flatMap(
    (marks) => Object.entries(marks).find(([mark]) => userAgent.includes(mark))?.[1] ?? [],
  );
  return names.join(' on ') || userAgent.slice(0, 40) || 'Unknown';
}
