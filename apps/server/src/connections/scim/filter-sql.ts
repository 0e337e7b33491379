import { type Condition, joined } from '@rolebook/database';
import { idIn, instant, keyOf } from '@rolebook/directory';
import {
  type Attribute,
  type Filter,
  findIn,
  type Operator,
  quoted,
  readBoolean,
  type ResourceType,
  ScimError,
} from '@rolebook/scim';

/** How an attribute is compared. `sql` is null where it has no value. */
export type Column =
  | { type: 'text'; sql: string; keyOf(text: string): string }
  | { type: 'id' | 'boolean' | 'time'; sql: string };

/** Where a kind of resource has its attributes in the database. */
export interface Filterable {
  type: ResourceType;
  /** By the schema's names, joined by dots. */
  columns: Record<string, Column>;
  /** For each multi-valued attribute: the condition that one of its items meets another. */
  lists: Record<string, (item: Condition) => Condition>;
}

const SIGNS: Partial<Record<Operator, string>> = { eq: '=', gt: '>', ge: '>=', lt: '<', le: '<=' };

/** The client's values become parameters, and its names only ever choose among the columns. */
export function toCondition(filter: Filter, source: Filterable, within?: Attribute[]): Condition {
  if ('filters' in filter) {
    return joined(
      filter.filters.map((inner) => toCondition(inner, source, within)),
      filter.kind === 'and' ? 'AND' : 'OR',
    );
  }
  if (filter.kind === 'not') {
    const [sql, ...values] = toCondition(filter.filter, source, within);
    return [`NOT COALESCE((${sql}), 0)`, ...values];
  }
  const found = within
    ? findIn(within.at(-1)?.subAttributes, filter.attribute)
    : source.type.find(filter.attribute);
  if (!found) throw unsupported(filter.attribute);
  const path = [...(within ?? []), ...found];
  const condition =
    filter.kind === 'some' ? toCondition(filter.filter, source, path) : test(filter, path, source);
  const inList = within ? undefined : source.lists[path[0]?.name ?? ''];
  return inList ? inList(condition) : condition;
}

function test(
  filter: Filter & { kind: 'present' | 'compare' },
  path: Attribute[],
  { columns }: Filterable,
): Condition {
  const name = path.map((attribute) => attribute.name).join('.');
  const column = columns[name] ?? columns[`${name}.value`];
  if (filter.kind === 'compare') {
    if (!column) throw unsupported(filter.attribute);
    return comparison(column, filter);
  }
  const parts = column
    ? [column]
    : Object.entries(columns).flatMap(([other, part]) =>
        other.startsWith(`${name}.`) ? [part] : [],
      );
  if (parts.length === 0) throw unsupported(filter.attribute);
  return joined(
    parts.map(({ sql }) => [`${sql} IS NOT NULL`]),
    'OR',
  );
}

function comparison(
  column: Column,
  { attribute, operator, value }: Filter & { kind: 'compare' },
): Condition {
  const { sql, type } = column;
  if (type === 'text') return textComparison(sql, operator, value, column.keyOf);
  if (type === 'id') {
    return operator === 'eq'
      ? [`${sql} = ?`, idIn(value) ?? 0]
      : textComparison(`CAST(${sql} AS CHAR)`, operator, value, keyOf);
  }
  const typed = type === 'time' ? instant.safeParse(value).data : readBoolean(value);
  if (typed === undefined || !(type === 'time' ? SIGNS[operator] : operator === 'eq')) {
    const wanted =
      type === 'time' ? 'an ISO 8601 time, by eq, ne or order' : 'true or false, by eq or ne';
    throw new ScimError('invalidFilter', `${quoted(attribute)} is compared with ${wanted}.`);
  }
  return [`${sql} ${SIGNS[operator]} ?`, Number(typed)];
}

/** Compares text without LIKE, whose treatment of case differs between the two databases. */
function textComparison(
  sql: string,
  operator: Operator,
  value: string,
  toKey: (text: string) => string,
): Condition {
  if (SIGNS[operator]) return [`${sql} ${SIGNS[operator]} ?`, toKey(value)];
  // A key is trimmed, but the spaces around a part count.
  const part = toKey(`.${value}.`).slice(1, -1);
  if (part === '') return [`${sql} IS NOT NULL`];
  if (operator === 'co') return [`INSTR(${sql}, ?) > 0`, part];
  return operator === 'sw'
    ? [`INSTR(${sql}, ?) = 1`, part]
    : [`INSTR(SUBSTR(${sql}, ?), ?) = 1`, -Array.from(part).length, part];
}

function unsupported(attribute: string): ScimError {
  return new ScimError('invalidFilter', `Rolebook cannot filter by ${quoted(attribute)}.`);
}
