import { parsePath } from './filter-parser.js';
import type { Filter, Path } from './filter.js';
import {
  type Attribute,
  type Document,
  isDocument,
  memberOf,
  type ResourceType,
} from './schema.js';
import { quoted, ScimError } from './scim-error.js';

/** Of all the paths in a request, the keys that stand for paths included. */
const MAX_PATHS = { count: 25_000, characters: 1_000_000 };

/** One change to one attribute that the schema knows and a client may write. */
export interface Operation {
  op: 'add' | 'replace' | 'remove';
  /** The complex attributes that the target lies in. */
  parents: Attribute[];
  target: Attribute;
  /** For a multi-valued target: which of its items, and which part of each. */
  filter?: Filter;
  part?: Attribute;
  value: unknown;
}

const OPS = ['add', 'replace', 'remove'] as const;

/** The body of a POST or a PUT. */
export function readResource(type: ResourceType, body: unknown): Operation[] {
  if (!isDocument(body)) throw new ScimError('invalidSyntax', 'The body must be an object.');
  requireFew(Object.keys(body));
  return operationsByKey(type, 'replace', body);
}

/** The body of a PATCH. */
export function readPatch(type: ResourceType, body: unknown): Operation[] {
  const operations = isDocument(body) && memberOf(body, 'Operations');
  if (!Array.isArray(operations) || !operations.every(isDocument))
    throw new ScimError('invalidSyntax', 'The body must have a list of Operations.');
  requireFew(operations.flatMap(pathsOf));
  return operations.flatMap((operation) => readOperation(type, operation));
}

function pathsOf(operation: Document): string[] {
  const [path, value] = [memberOf(operation, 'path'), memberOf(operation, 'value')];
  return [
    typeof path === 'string' ? path : '',
    ...(!path && isDocument(value) ? Object.keys(value) : []),
  ];
}

function requireFew(paths: string[]): void {
  const { count, characters } = MAX_PATHS;
  if (paths.length > count || paths.reduce((sum, path) => sum + path.length, 0) > characters)
    throw new ScimError(
      'tooMany',
      `A request has at most ${count} paths, of ${characters} characters in all.`,
    );
}

function readOperation(type: ResourceType, operation: Document): Operation[] {
  const [name, path, value] = ['op', 'path', 'value'].map((key) => memberOf(operation, key));
  const op = OPS.find((known) => typeof name === 'string' && known === name.toLowerCase());
  if (!op) throw new ScimError('invalidSyntax', 'An op must be add, replace or remove.');
  if (op !== 'remove' && value === undefined)
    throw new ScimError('invalidValue', `An ${op} operation needs a value.`);
  if (path === undefined || path === null || path === '') {
    if (op === 'remove') throw new ScimError('noTarget', 'A remove operation needs a path.');
    if (!isDocument(value))
      throw new ScimError('invalidValue', 'Without a path, the value must be an object.');
    return operationsByKey(type, op, value);
  }
  if (typeof path !== 'string') throw new ScimError('invalidPath', 'A path must be text.');
  if (/^(?:id|meta)(?:\.|$)/i.test(path))
    throw new ScimError('mutability', `${quoted(path)} cannot be changed.`);
  return operationsAt(type, op, parsePath(path), value);
}

/** Entra ID uses whole paths as keys. */
function operationsByKey(type: ResourceType, op: Operation['op'], values: Document): Operation[] {
  return Object.entries(values).flatMap(([key, value]) =>
    operationsAt(type, op, key.includes('[') ? parsePath(key) : { attribute: key }, value),
  );
}

/** None, for an attribute that is unknown or read-only. */
function operationsAt(
  type: ResourceType,
  op: Operation['op'],
  { attribute, filter, subAttribute }: Path,
  value: unknown,
): Operation[] {
  const chain = type.find(subAttribute ? `${attribute}.${subAttribute}` : attribute) ?? [];
  if (chain.some(({ mutability }) => mutability === 'readOnly')) return [];
  const part = chain.at(-2)?.multiValued ? chain.pop() : undefined;
  const target = chain.pop();
  if (!target) return [];
  if (filter && !target.multiValued)
    throw new ScimError('invalidPath', `${target.name} is no list, and takes no filter.`);
  return [{ op, parents: chain, target, filter, part, value }];
}
