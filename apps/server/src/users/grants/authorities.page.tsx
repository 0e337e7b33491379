import { Injectable } from '@nestjs/common';
import { AccessReview, fromTime, policy } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import {
  Card,
  Filtered,
  Heading,
  idOf,
  type Page,
  Table,
  Time,
  type View,
  type Visit,
} from '@rolebook/web';
import type { Filter } from '@rolebook/web';
import type { VNode } from 'preact';
import type { AuthoritiesDto } from './authorities.dto.js';

const ROWS = { onCard: 30, onPage: 400 };
const LONGEST_CHAIN = 5;

@Injectable()
export class AuthoritiesPage implements Page<Resource<AuthoritiesDto>> {
  constructor(private readonly review: AccessReview) {}

  async show({ data, links }: Resource<AuthoritiesDto>, visit: Visit): Promise<View> {
    const { actor, query } = visit;
    const { user } = await this.review.standingOf(
      actor,
      idOf(visit),
      fromTime.safeParse(query.at).data,
    );
    const filters: Filter[] = [{ name: 'q', label: 'Search', type: 'search' }];
    if (policy.askAbout(actor, 0).allowed)
      filters.push({ name: 'at', label: 'At', type: 'instant' });
    const content = (
      <>
        <Heading
          title={`Authorities of ${user.username}`}
          parent={['Back to the user', links.user]}
        />
        <Filtered filters={filters}>
          <AuthorityTable authorities={data} limit={ROWS.onPage} advice="Search to find them." />
        </Filtered>
      </>
    );
    return { title: 'Authorities', section: 'users', content };
  }
}

export function AuthoritiesCard({
  title,
  authorities: { data, links },
}: {
  title: string;
  authorities: Resource<AuthoritiesDto>;
}): VNode {
  return (
    <Card title={title} more={['Search', links.self]}>
      <AuthorityTable authorities={data} limit={ROWS.onCard} />
    </Card>
  );
}

function AuthorityTable({
  authorities,
  limit,
  advice,
}: {
  authorities: AuthoritiesDto;
  limit: number;
  advice?: string;
}): VNode {
  const rows = [
    ...authorities.roles.map((role) => ({ ...role, isRole: true })),
    ...authorities.permissions.map((permission) => ({ ...permission, isRole: false })),
  ];
  return (
    <Table
      rows={rows}
      limit={limit}
      advice={advice}
      empty="No role and no permission."
      columns={[
        {
          label: 'Holds',
          cell: ({ name, isRole }) =>
            isRole ? <span class="tag">{name}</span> : <code>{name}</code>,
        },
        {
          label: 'Through',
          cell: ({ via, expiresAt, isRole }) => (
            <span>
              <Chain via={via} isDirect={isRole && via.length === 1} />
              {expiresAt && (
                <span class="hint">
                  , until <Time iso={expiresAt} />
                </span>
              )}
            </span>
          ),
        },
      ]}
    />
  );
}

/** From the granted role on. A long one is shown by its ends. */
export function Chain({ via, isDirect }: { via: readonly string[]; isDirect: boolean }): VNode {
  const shown =
    via.length > LONGEST_CHAIN
      ? [...via.slice(0, 2), `${via.length - 4} more`, ...via.slice(-2)]
      : via;
  return <>{isDirect ? 'A direct grant' : shown.join(' → ')}</>;
}
