import { type Actor, policy } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { Card, type Filter, Table, Time } from '@rolebook/web';
import type { VNode } from 'preact';
import type { AuthoritiesDto } from './authorities.dto.js';

const ROWS_ON_CARD = 30;
const LONGEST_CHAIN = 5;

/** For those who may ask about the past. */
export function pastFilters(actor: Actor): Filter[] {
  return policy.seePast(actor).allowed ? [{ name: 'at', label: 'At', type: 'instant' }] : [];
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
      <AuthorityTable authorities={data} limit={ROWS_ON_CARD} />
    </Card>
  );
}

export function AuthorityTable({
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
