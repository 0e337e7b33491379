// What a request says of one attribute, read even if the request as a whole is refused.
import { type Document, isDocument, memberOf, type ResourceType } from './schema.js';
import { ScimError } from './scim-error.js';
import { readValue } from './values.js';

/** The request's own limits may be what it failed on, so they do not bound the work here. */
const MAX_TRIES = 100;

type Assignment = [path: string, value: unknown];

/** The last valid value that the body of a PUT gives a top-level attribute. */
export function salvageFromResource(type: ResourceType, body: unknown, name: string): unknown {
  return lastValue(type, isDocument(body) ? Object.entries(body) : [], name);
}

/** Finds one attribute's value in the body of a PATCH that is otherwise refused. */
export function salvageFromPatch(type: ResourceType, body: unknown, name: string): unknown {
  const operations = isDocument(body) ? [memberOf(body, 'Operations')].flat() : [];
  return lastValue(type, operations.filter(isDocument).flatMap(assignmentsIn), name);
}

function assignmentsIn(operation: Document): Assignment[] {
  const [op, path, value] = ['op', 'path', 'value'].map((key) => memberOf(operation, key));
  if (typeof op !== 'string' || !/^(?:add|replace)$/i.test(op)) return [];
  if (path) return typeof path === 'string' ? [[path.trim(), value]] : [];
  return isDocument(value) ? Object.entries(value) : [];
}

function lastValue(type: ResourceType, assignments: Assignment[], name: string): unknown {
  const [attribute] = type.find(name) ?? [];
  const paths = [name, `${type.schema.id}:${name}`].map((path) => path.toLowerCase());
  const values = assignments.filter(([path]) => paths.includes(path.toLowerCase()));
  for (const [, sent] of values.slice(-MAX_TRIES).toReversed()) {
    try {
      return attribute && readValue(attribute, sent);
    } catch (error) {
      if (!(error instanceof ScimError)) throw error;
    }
  }
  return undefined;
}
