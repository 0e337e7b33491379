import { parseFilter } from './filter-parser.js';
import type { Filter } from './filter.js';
import { type Document, memberOf } from './schema.js';
import { ScimError, type ScimType } from './scim-error.js';

export const MEDIA_TYPE = 'application/scim+json';
export const MAX_RESULTS = 200;

const MESSAGES = 'urn:ietf:params:scim:api:messages:2.0';

export interface ListQuery {
  filter?: Filter;
  /** From 1. */
  startIndex: number;
  count: number;
}

/** From a URL's query, or the body of a search. Numbers out of range count as the nearest in range. */
export function readListQuery(parameters: Document): ListQuery {
  const filter = memberOf(parameters, 'filter') ?? '';
  if (typeof filter !== 'string')
    throw new ScimError('invalidFilter', 'The filter must be one string.');
  return {
    filter: filter === '' ? undefined : parseFilter(filter),
    startIndex: Math.max(1, wholeNumberIn(parameters, 'startIndex', 1)),
    count: Math.min(MAX_RESULTS, Math.max(0, wholeNumberIn(parameters, 'count', MAX_RESULTS))),
  };
}

export function listResponse(
  resources: readonly Document[],
  totalResults = resources.length,
  startIndex = 1,
): Document {
  return {
    schemas: [`${MESSAGES}:ListResponse`],
    totalResults,
    startIndex,
    itemsPerPage: resources.length,
    Resources: resources,
  };
}

export function errorResponse(status: number, detail: string, scimType?: ScimType): Document {
  return { schemas: [`${MESSAGES}:Error`], status: String(status), scimType, detail };
}

function wholeNumberIn(parameters: Document, name: string, fallback: number): number {
  const value = memberOf(parameters, name) ?? '';
  if (value === '') return fallback;
  if (typeof value !== 'object' && /^-?\d{1,15}$/.test(String(value))) return Number(value);
  throw new ScimError('invalidValue', `${name} must be a whole number.`);
}
