import { type Collection, withQuery } from '@rolebook/hypermedia';
import type { ComponentChildren, VNode } from 'preact';
import { useText } from './language.js';
import { Link } from './link.js';
import { Empty } from './parts.js';
import { useQuery, useScreen } from './screen.js';

export interface Column<Row> {
  label: string;
  /** In place of the label, at the top. */
  header?: VNode;
  cell: (row: Row) => ComponentChildren;
  /** The field to sort the page's collection by. */
  sort?: string;
  /** A column of buttons, whose label only screen readers get. */
  isActions?: boolean;
}

interface Props<Row> {
  rows: readonly Row[];
  columns: Column<Row>[];
  empty: ComponentChildren;
  /** For rows that have no pages: how many to show, and how to get at the others. */
  limit?: number;
  advice?: ComponentChildren;
}

/** On a narrow screen each row becomes a block, with the labels beside the values. */
export function Table<Row>({ rows, columns, empty, limit = Infinity, advice }: Props<Row>): VNode {
  const t = useText();

  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <Header key={column.label} {...column} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, limit).map((row, n) => (
            <tr key={n}>
              {columns.map(({ label, cell, isActions }) => (
                <td key={label} data-label={label} class={isActions ? 'actions' : undefined}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <p class="more hint">
          {t('{count, number} more.', { count: rows.length - limit })} {advice}
        </p>
      )}
    </>
  );
}

function Header({ label, header, sort, isActions }: Omit<Column<never>, 'cell'>): VNode {
  const { address } = useScreen();
  const query = useQuery();
  if (header) return <td>{header}</td>;
  if (!sort) return <th scope="col">{isActions ? <span class="unseen">{label}</span> : label}</th>;
  const [field, direction = 'asc'] = query.sort?.split(',') ?? [];
  const order = field === sort ? (direction === 'asc' ? 'ascending' : 'descending') : 'none';
  const next = `${sort},${order === 'ascending' ? 'desc' : 'asc'}`;
  return (
    <th scope="col" aria-sort={order}>
      <Link to={withQuery(address, { ...query, cursor: undefined, page: undefined, sort: next })}>
        {label}
      </Link>
    </th>
  );
}

export function Pager({ collection: { links, totals } }: { collection: Collection }): VNode | null {
  const t = useText();

  const isAway = 'cursor' in useQuery() || Boolean(links.prev);
  if (!isAway && !links.next && !totals) return null;
  return (
    <nav class="pager" aria-label={t('Pages')}>
      {totals && (
        <span class="hint">
          {t('{count, plural, one {# result} other {# results}}', { count: totals.totalElements })}
        </span>
      )}
      {isAway && (
        <Link to={links.first} class="button small">
          {t('First')}
        </Link>
      )}
      {links.prev && (
        <Link to={links.prev} rel="prev" class="button small">
          {t('Previous')}
        </Link>
      )}
      {links.next && (
        <Link to={links.next} rel="next" class="button small">
          {t('Next')}
        </Link>
      )}
    </nav>
  );
}
