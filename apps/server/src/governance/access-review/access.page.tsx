import { Injectable } from '@nestjs/common';
import { ApplicationCatalog } from '@rolebook/applications';
import {
  explain,
  type Fault,
  formatIso,
  Moments,
  policy,
  type UserDetails,
} from '@rolebook/directory';
import { type Collection, withQuery } from '@rolebook/hypermedia';
import {
  Empty,
  filledQuery,
  type Filter,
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
import type { VNode } from 'preact';
import { Chain, pastFilters } from '../../users/grants/authority-parts.js';
import { ROLE_SUGGESTIONS } from '../../users/role-refs/role-options.js';
import type { HolderDto } from './holder.assembler.js';

@Injectable()
export class AccessPage implements Page<Collection<HolderDto>> {
  constructor(
    private readonly moments: Moments,
    private readonly applications: ApplicationCatalog,
  ) {}

  async show(holders: Collection<HolderDto>, { actor, query }: Visit): Promise<View> {
    const { role, permission, application, at } = filledQuery({ query });
    const nowEmpty = application
      ? await this.noEntrants(application)
      : role && !actor.catalog.byNameOrId(role)
        ? 'There is no role of this name.'
        : 'No enabled user holds it.';
    const results = (
      <>
        <Table
          rows={holders.items}
          empty={
            at
              ? 'No enabled user held it then. A role goes by the name that it had at the time.'
              : nowEmpty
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
              cell: ({ data }) =>
                data.via.length === 0 ? (
                  'Open to every enabled user'
                ) : (
                  <Chain via={data.via} isDirect={Boolean(role) && data.via.length === 1} />
                ),
            },
            {
              label: 'Ends',
              cell: ({ data }) => (data.expiresAt ? <Time iso={data.expiresAt} /> : 'Never'),
            },
            {
              label: 'From',
              cell: ({ data, links }) =>
                data.requestId !== null && <Link to={links.request}>Request {data.requestId}</Link>,
            },
          ]}
        />
        <div class="footer">
          {holders.items.length > 0 && (
            <Link to={withQuery('/access.csv', { role, permission, application, at })}>
              Download as CSV
            </Link>
          )}
          <Pager collection={holders} />
        </div>
      </>
    );
    return viewOf(actor, results, await this.moments.beginning());
  }

  unanswered(actor: UserDetails, fault?: Fault): View {
    const advice = fault ? (
      <WithTimes text={adviceOn(fault)} />
    ) : (
      'Name a role, a permission or an application.'
    );
    return viewOf(actor, <Empty>{advice}</Empty>);
  }

  private async noEntrants(name: string): Promise<string> {
    return (await this.applications.byName(name))
      ? 'No one may enter it.'
      : 'There is no application of this name.';
  }
}

const LABELS = new Map([
  ['role', 'A role'],
  ['permission', 'The permission'],
  ['application', 'The application'],
  ['at', 'That time'],
]);

function adviceOn({ field, reason }: Fault): string {
  const shown =
    reason.code === 'before-history'
      ? { ...reason, beginning: minuteAfter(Date.parse(String(reason.beginning))) }
      : reason;
  return explain(
    { code: 'invalid-input', faults: [{ field, reason: shown }] },
    (name) => LABELS.get(name) ?? name,
  );
}

/** The pages show whole minutes, and the one in which the history begins would be refused. */
function minuteAfter(time: number): string {
  return formatIso(Math.ceil(time / 60_000) * 60_000);
}

function viewOf(actor: UserDetails, results: VNode, beginning?: number): View {
  const seesPast = policy.seePast(actor).allowed;
  const filters: Filter[] = [
    {
      name: 'role',
      label: 'Role',
      type: 'search',
      suggestions: ROLE_SUGGESTIONS,
      excludes: 'permission application',
    },
    { name: 'permission', label: 'Or permission', type: 'search', excludes: 'role application' },
    { name: 'application', label: 'Or application', type: 'search', excludes: 'role permission' },
    ...pastFilters(actor),
  ];
  const subtitle = (
    <>
      Who can do this, and why? {seesPast && 'Give a time to ask about the past'}
      {seesPast && beginning !== undefined && (
        <>
          , back to <Time iso={minuteAfter(beginning)} />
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
