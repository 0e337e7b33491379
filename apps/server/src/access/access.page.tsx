import { Injectable } from '@nestjs/common';
import { type Fault, formatIso, Moments, policy, type UserDetails } from '@rolebook/directory';
import { type Collection, withQuery } from '@rolebook/hypermedia';
import {
  Empty,
  Filtered,
  Heading,
  Link,
  type Page,
  Pager,
  Table,
  Time,
  type View,
  type Visit,
  WithTimes,
} from '@rolebook/web';
import type { Filter } from '@rolebook/web';
import type { VNode } from 'preact';
import { ROLE_SUGGESTIONS } from '../role-refs/role-options.js';
import { Chain } from '../users/grants/authorities.page.js';
import type { HolderDto } from './holder.dto.js';

@Injectable()
export class AccessPage implements Page<Collection<HolderDto>> {
  constructor(private readonly moments: Moments) {}

  async show(holders: Collection<HolderDto>, { actor, query }: Visit): Promise<View> {
    const { role, permission, at } = query;
    const question = Object.fromEntries(
      Object.entries({ role, permission, at }).flatMap(([name, value]) =>
        value ? [[name, String(value)]] : [],
      ),
    );
    const results = (
      <>
        <Table
          rows={holders.items}
          empty={
            at
              ? 'No enabled user held it then. A role goes by the name that it had at the time.'
              : 'No enabled user holds it.'
          }
          columns={[
            {
              label: 'User',
              cell: ({ data, links }) => (
                <Link to={links.user ?? links.authorities} class="name">
                  {data.user.username}
                </Link>
              ),
            },
            {
              label: 'Through',
              cell: ({ data }) => (
                <Chain via={data.via} isDirect={Boolean(role) && data.via.length === 1} />
              ),
            },
            {
              label: 'Ends',
              cell: ({ data }) => (data.expiresAt ? <Time iso={data.expiresAt} /> : 'Never'),
            },
          ]}
        />
        <div class="footer">
          {holders.items.length > 0 && (
            <Link to={withQuery('/access.csv', question)}>Download as CSV</Link>
          )}
          <Pager collection={holders} />
        </div>
      </>
    );
    return viewOf(actor, results, await this.moments.beginning());
  }

  unanswered(actor: UserDetails, fault?: Fault): View {
    const message = fault
      ? `${LABELS[fault.field] ?? fault.field} ${fault.message}.`
      : 'Name a role or a permission.';
    return viewOf(
      actor,
      <Empty>
        <WithTimes text={message} />
      </Empty>,
    );
  }
}

const LABELS: Record<string, string> = {
  role: 'A role',
  permission: 'The permission',
  at: 'That time',
};

function viewOf(actor: UserDetails, results: VNode, beginning?: number): View {
  const seesPast = policy.askAbout(actor, 0).allowed;
  const filters: Filter[] = [
    {
      name: 'role',
      label: 'Role',
      type: 'search',
      suggestions: ROLE_SUGGESTIONS,
      excludes: 'permission',
    },
    { name: 'permission', label: 'Or permission', type: 'search', excludes: 'role' },
  ];
  if (seesPast) filters.push({ name: 'at', label: 'At', type: 'instant' });
  const subtitle = (
    <>
      Who can do this, and why? {seesPast && 'Give a time to ask about the past'}
      {seesPast && beginning !== undefined && (
        <>
          , back to <Time iso={formatIso(beginning)} />
        </>
      )}
      {seesPast && '.'}
    </>
  );
  const content = (
    <>
      <Heading title="Access review" subtitle={subtitle} />
      <Filtered filters={filters}>{results}</Filtered>
    </>
  );
  return { title: 'Access review', section: 'access', content };
}
