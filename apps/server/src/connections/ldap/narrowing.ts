import { type Condition, joined } from '@rolebook/database';
import {
  containing,
  holding,
  type IndexedValue,
  type RoleCatalog,
  withAttributeContaining,
} from '@rolebook/directory';
import { type Assertion, collapseSpaces, type Filter, parseTime, TEXT, TIME } from '@rolebook/ldap';
import {
  idInUuid,
  isFreeAttribute,
  NAME_KEYS,
  personShape,
  POSIX_KEYS,
  type Shape,
} from './entries.js';
import type { LdapTree } from './ldap-tree.js';

// Which users a filter could match. It may name too many, since the filter is then tried on each.

export type NameLookup = { field: 'username' | 'email'; name: string };
export type Lookup = NameLookup | IndexedValue;

/** A larger filter would cost the database more than it saves. */
const MAX_SQL_LENGTH = 8000;

/**
 * The indexed lookups that find every user whom the filter can match. Returns undefined if it
 * needs a scan.
 */
export function lookupsIn(filter: Filter, tree: LdapTree): Lookup[] | undefined {
  if (!canMatch(filter, personShape(tree))) return [];
  if ('filters' in filter) {
    const parts = filter.filters.map((part) => lookupsIn(part, tree));
    if (filter.kind === 'and') return parts.find((part) => part !== undefined);
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  if (filter.kind !== 'equal') return undefined;
  const { type, value } = filter;
  if (type.key === 'entryuuid') return [['id', idInUuid(value)]];
  if (type.key === 'uidnumber' || type.key === 'gidnumber')
    return tree.posix?.holdersOf(type.key, Number(value));
  if (type.key === 'mail') return [{ field: 'email', name: value }];
  if (type.key !== 'uid') return undefined;
  return [...new Set([value, collapseSpaces(value)])].map((name) => ({ field: 'username', name }));
}

/** Conditions on the users `u`. */
export function conditionsFor(filter: Filter, catalog: RoleCatalog, tree: LdapTree): Condition[] {
  const conditionOf = (part: Filter): Condition | undefined => {
    if (!canMatch(part, personShape(tree))) return ['1 = 0'];
    if (!('filters' in part)) return 'type' in part ? narrowed(part, catalog, tree) : undefined;
    const known = part.filters.map(conditionOf).filter((condition) => condition !== undefined);
    if (known.length === 0 || (part.kind === 'or' && known.length < part.filters.length))
      return undefined;
    return joined(known, part.kind === 'and' ? 'AND' : 'OR');
  };
  const condition = conditionOf(filter);
  return condition && condition[0].length <= MAX_SQL_LENGTH ? [condition] : [];
}

/** False for a filter that no entry of this shape can meet. */
export function canMatch(filter: Filter, shape: Shape): boolean {
  if ('filters' in filter)
    return filter.filters[filter.kind === 'and' ? 'every' : 'some']((part) =>
      canMatch(part, shape),
    );
  if (filter.kind === 'undefined') return false;
  // An extensible match may name no attribute, or look in the DN.
  if (filter.kind === 'not' || !filter.type || ('inDn' in filter && filter.inDn)) return true;
  if (filter.kind !== 'equal') return shape.canHave(filter.type);
  const key = filter.type.rule.keyOf(filter.value);
  return filter.type.key === 'objectclass'
    ? shape.classes.some((name) => name.toLowerCase() === key)
    : key !== undefined && shape.canHave(filter.type);
}

function narrowed(
  assertion: Assertion,
  catalog: RoleCatalog,
  tree: LdapTree,
): Condition | undefined {
  if (assertion.kind === 'extensible') return undefined;
  const { key, rule } = assertion.type;
  if (assertion.kind === 'equal' && key === 'memberof') {
    const role = catalog.byName(tree.nameIn('groups', assertion.value) ?? '');
    return role ? holding([...catalog.givers(role.id)]) : ['1 = 0'];
  }
  if (assertion.kind === 'atLeast' && rule === TIME) {
    // No user was created after their last change.
    return ['u.updated_at >= ?', parseTime(assertion.value)?.getTime() ?? 0];
  }
  // Every account has these, whatever its attributes.
  if (tree.posix && POSIX_KEYS.has(key)) return undefined;
  const word = rule === TEXT ? longestWordIn(assertion) : '';
  if (NAME_KEYS.includes(key)) return word ? containing(word) : undefined;
  if (key === 'displayname') return joined([containing(word), withAttributeContaining(word)], 'OR');
  return isFreeAttribute(assertion.type) ? withAttributeContaining(word) : undefined;
}

function longestWordIn(assertion: Assertion): string {
  const pieces =
    assertion.kind === 'substrings'
      ? [assertion.initial, ...assertion.any, assertion.final]
      : assertion.kind === 'equal'
        ? [assertion.value]
        : [];
  return pieces
    .flatMap((piece) => piece.split(' '))
    .reduce((longest, word) => (word.length > longest.length ? word : longest), '');
}
