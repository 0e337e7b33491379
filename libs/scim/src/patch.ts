import type { Filter } from './filter.js';
import { itemsNamedBy, picks } from './item-filter.js';
import type { Operation } from './operations.js';
import { type Document, isDocument } from './schema.js';
import { ScimError } from './scim-error.js';
import { readItem, readValue } from './values.js';

/** For lists that are held in memory. Each operation on one reads all of it. */
const MAX_ITEMS = 20;
const MAX_LIST_WORK = 200;

/** A copy of the resource with the operations applied in turn (RFC 7644, section 3.5.2). */
export function patched(resource: Document, operations: readonly Operation[]): Document {
  const work = operations.reduce(
    (sum, { target, filter }) => sum + (target.multiValued ? sizeOf(filter) : 0),
    0,
  );
  if (work > MAX_LIST_WORK)
    throw new ScimError(
      'tooMany',
      `The operations on lists have at most ${MAX_LIST_WORK} comparisons in all.`,
    );
  const result = structuredClone(resource);
  for (const operation of operations) {
    const holder = operation.parents.reduce(
      (outer, { name }) => (outer[name] = documentIn(outer[name])),
      result,
    );
    const { name, multiValued } = operation.target;
    holder[name] = multiValued
      ? nextItems(itemsIn(holder[name]), operation)
      : nextValue(holder[name], operation);
  }
  return result;
}

export function documentIn(value: unknown): Document {
  return isDocument(value) ? value : {};
}

export function itemsIn(value: unknown): Document[] {
  return Array.isArray(value) ? value.filter(isDocument) : [];
}

function sizeOf(filter: Filter | undefined): number {
  if (filter && 'filters' in filter)
    return filter.filters.reduce((sum, inner) => sum + sizeOf(inner), 0);
  return filter && 'filter' in filter ? sizeOf(filter.filter) : 1;
}

function nextValue(before: unknown, { op, target, value }: Operation): unknown {
  const given = op === 'remove' ? undefined : readValue(target, value);
  return isDocument(given) ? { ...documentIn(before), ...given } : given;
}

function nextItems(before: Document[], operation: Operation): Document[] {
  const items =
    operation.filter || operation.part
      ? withPickedChanged(before, operation)
      : withListChanged(before, operation);
  if (items.length > MAX_ITEMS)
    throw new ScimError('tooMany', `${operation.target.name} has at most ${MAX_ITEMS} items.`);
  const newPrimary = items.find((item) => item.primary && !before.includes(item));
  return newPrimary ? items.map((item) => ({ ...item, primary: item === newPrimary })) : items;
}

function withListChanged(before: Document[], { op, target, value = null }: Operation): Document[] {
  const given = itemsIn(readValue(target, value));
  if (op === 'replace' || (op === 'remove' && value === null)) return given;
  const values = new Set(given.map((item) => item.value));
  if (op === 'remove') return before.filter((item) => !values.has(item.value));
  return [
    ...before,
    ...given.filter((added) => before.every((item) => item.value !== added.value)),
  ];
}

function withPickedChanged(
  before: Document[],
  { op, target, filter, part, value }: Operation,
): Document[] {
  const picked = before.filter((item) => !filter || picks(filter, item));
  if (op === 'remove' && !part) return before.filter((item) => !picked.includes(item));
  const change = part
    ? { [part.name]: op === 'remove' ? undefined : readValue(part, value) }
    : itemsIn(readValue(target, value))[0];
  if (picked.length > 0 || op === 'remove')
    return before.map((item) => (picked.includes(item) ? { ...item, ...change } : item));
  // Entra ID sets emails[type eq "work"].value where there is no such item yet.
  const [named] = filter ? (itemsNamedBy(filter) ?? []) : [{}];
  if (!named) throw new ScimError('noTarget', `No item of ${target.name} matches the path.`);
  return [...before, { ...readItem(target, named), ...change }];
}
