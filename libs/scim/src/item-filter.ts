// The filter in a PATCH's path, which picks among the items of a list.
import type { Filter, Operator } from './filter.js';
import { type Document, memberOf } from './schema.js';
import { ScimError } from './scim-error.js';

const TESTS: Record<Operator, (actual: string, wanted: string) => boolean> = {
  eq: (actual, wanted) => actual === wanted,
  co: (actual, wanted) => actual.includes(wanted),
  sw: (actual, wanted) => actual.startsWith(wanted),
  ew: (actual, wanted) => actual.endsWith(wanted),
  gt: (actual, wanted) => actual > wanted,
  ge: (actual, wanted) => actual >= wanted,
  lt: (actual, wanted) => actual < wanted,
  le: (actual, wanted) => actual <= wanted,
};

export function picks(filter: Filter, item: Document): boolean {
  switch (filter.kind) {
    case 'and':
      return filter.filters.every((inner) => picks(inner, item));
    case 'or':
      return filter.filters.some((inner) => picks(inner, item));
    case 'not':
      return !picks(filter.filter, item);
    case 'some':
      throw new ScimError('invalidPath', 'A filter in a path cannot have brackets of its own.');
    default: {
      const actual = memberOf(item, filter.attribute);
      if (actual === undefined) return false;
      return (
        filter.kind === 'present' ||
        TESTS[filter.operator](String(actual).toLowerCase(), filter.value.toLowerCase())
      );
    }
  }
}

/**
 * The items that a filter spells out by `eq`, `and` and `or`. Returns undefined if it uses other
 * operators.
 */
export function itemsNamedBy(filter: Filter): Document[] | undefined {
  if (filter.kind === 'compare')
    return filter.operator === 'eq' ? [{ [filter.attribute]: filter.value }] : undefined;
  if (filter.kind !== 'and' && filter.kind !== 'or') return undefined;
  const named = filter.filters.map(itemsNamedBy);
  if (!named.every((items) => items !== undefined)) return undefined;
  if (filter.kind === 'or') return named.flat();
  return named.every((items) => items.length === 1)
    ? [Object.assign({}, ...named.flat())]
    : undefined;
}
