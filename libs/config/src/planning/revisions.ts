import { keyOf } from '@rolebook/directory';
import type { ListName } from '../model/document.js';
import type { Faults } from './faults.js';

const FEW_DELETIONS = 4;

export interface PlanOptions {
  /** Deletes what a list leaves out. */
  prune?: boolean;
  /** The list with which a file ends, if nothing shows that the file is whole. */
  mayBeCutOff?: ListName;
}

/** A creation has no `before`, and a deletion has no `after`. */
export interface Revision<T> {
  before?: T;
  after?: T;
}

interface Named {
  id: number;
  name: string;
}

/** Pairs the stored items with the wanted ones. */
export function revisionsOf<T extends Named>(
  before: readonly T[],
  after: readonly T[],
): Revision<T>[] {
  const revisions = new Map<number, Revision<T>>(before.map((item) => [item.id, { before: item }]));
  for (const item of after) revisions.set(item.id, { ...revisions.get(item.id), after: item });
  return [...revisions.values()];
}

/** Those of `deletable` that pruning deletes, since the list leaves them out. It also checks the list's names. */
export function prunedFrom<T extends Named>(
  list: ListName,
  items: readonly { name: string }[] | undefined,
  deletable: readonly T[],
  { prune, mayBeCutOff }: PlanOptions,
  faults: Faults,
): T[] {
  const listed = new Set<string>();
  for (const [n, { name }] of items?.entries() ?? []) {
    if (listed.has(keyOf(name))) faults.add(`${list}[${n}].name`, { code: 'name-listed-twice' });
    listed.add(keyOf(name));
  }
  const pruned = items && prune ? deletable.filter(({ name }) => !listed.has(keyOf(name))) : [];
  const [count, total] = [pruned.length, deletable.length];
  const isMost = count > total / 2 && count > FEW_DELETIONS;
  if (mayBeCutOff === list && (isMost || (count === total && count > 1)))
    faults.add(list, { code: 'list-may-be-cut-off', count, total });
  faults.refuseIfAny();
  return pruned;
}

/** The stored list if it has the same entries, so that their order in a file changes nothing. */
export function inStoredOrder<T>(wanted: T[], stored: T[] | undefined): T[] {
  const sorted = (list: T[] = []): string =>
    list
      .map((entry) => JSON.stringify(entry))
      .toSorted()
      .join();
  return stored && sorted(wanted) === sorted(stored) ? stored : wanted;
}
