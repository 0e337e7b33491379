import type { Condition, SliceRequest } from '@rolebook/database';
import { type Document, readListQuery } from '@rolebook/scim';
import { type Filterable, toCondition } from './filter-sql.js';

interface Search {
  conditions: Condition[];
  slice: SliceRequest;
  /** Counted from 1, as the answer repeats it. */
  startIndex: number;
}

/** A list query in the database's terms. */
export function readSearch(parameters: Document, source: Filterable): Search {
  const { filter, startIndex, count } = readListQuery(parameters);
  return {
    conditions: filter ? [toCondition(filter, source)] : [],
    slice: { offset: startIndex - 1, limit: count },
    startIndex,
  };
}
