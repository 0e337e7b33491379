import { type Actor, policy } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { ENGLISH } from '@rolebook/languages';
import { Card, type Filter, Table, Time, useText } from '@rolebook/web';
import type { VNode } from 'preact';
import type { AuthoritiesDto } from './authorities.dto.js';

const ROWS_ON_CARD = 30;
const LONGEST_CHAIN = 5;

/** For those who may ask about the past. */
export function pastFilters(actor: Actor, t = ENGLISH): Filter[] {
  return policy.seePast(actor).allowed ? [{ name: 'at', label: t('At'), type: 'instant' }] : [];
}

export function AuthoritiesCard({
  title,
  authorities: { data, links },
}: {
  title: string;
  authorities: Resource<AuthoritiesDto>;
}): VNode {
  const t = useText();

  return (
    <Card title={title} more={[t('Search'), links.self]}>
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
  const t = useText();

  const rows = [
    ...authorities.roles.map((role) => ({ ...role, isRole: true })),
    ...authorities.permissions.map((permission) => ({ ...permission, isRole: false })),
  ];
  return (
    <Table
      rows={rows}
      limit={limit}
      advice={advice}
      empty={t('No role and no permission.')}
      columns={[
        {
          label: t('Holds'),
          cell: ({ name, isRole }) =>
            isRole ? <span class="tag">{name}</span> : <code>{name}</code>,
        },
        {
          label: t('Through'),
          cell: ({ via, expiresAt, isRole }) => (
            <span>
              <Chain via={via} isDirect={isRole && via.length === 1} />
              {expiresAt && (
                <span class="hint">
                  {t.rich(', until {time}', { time: <Time iso={expiresAt} /> })}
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
  const t = useText();

  const shown =
    via.length > LONGEST_CHAIN
      ? [...via.slice(0, 2), t('{count, number} more', { count: via.length - 4 }), ...via.slice(-2)]
      : via;
  return <>{isDirect ? t('A direct grant') : shown.join(' → ')}</>;
}
