import { documentIn } from './patch.js';
import { type Document, isDocument, memberOf, type ResourceType } from './schema.js';
import { ScimError } from './scim-error.js';

const ALWAYS = ['schemas', 'id'];
const MAX_NAMES = 100;

type Names = string[][];

/** Which attributes a client wants back, by `attributes` and `excludedAttributes`. */
export class Projection {
  private readonly only?: Names;
  private readonly except?: Names;

  constructor(type: ResourceType, parameters: Document) {
    this.only = namesIn(type, memberOf(parameters, 'attributes'));
    this.except = namesIn(type, memberOf(parameters, 'excludedAttributes'));
  }

  get isAskedFor(): boolean {
    return Boolean(this.only ?? this.except);
  }

  /** Whether the response includes this attribute, so that a costly one is read only if it does. */
  shows(name: string): boolean {
    return this.apply({ [name]: true })[name] === true;
  }

  apply(resource: Document): Document {
    const only = this.only && [...ALWAYS.map((name) => [name]), ...this.only];
    const except = this.except?.filter(([name = '']) => !ALWAYS.includes(name)) ?? [];
    return documentIn(projected(resource, only, except));
  }
}

function namesIn(type: ResourceType, sent: unknown): Names | undefined {
  const names = [sent]
    .flat()
    .flatMap((text) => (typeof text === 'string' && text ? text.split(',') : []));
  if (names.length === 0) return undefined;
  if (names.length > MAX_NAMES)
    throw new ScimError('tooMany', `Name at most ${MAX_NAMES} attributes.`);
  return names
    .map((name) => type.find(name.trim())?.map((attribute) => attribute.name))
    .filter((path) => path !== undefined);
}

function projected(value: unknown, only: Names | undefined, except: Names): unknown {
  if (!only && except.length === 0) return value;
  if (Array.isArray(value)) return value.map((item) => projected(item, only, except));
  if (!isDocument(value)) return value;
  const members = Object.entries(value).flatMap(([name, inner]) => {
    const below = (paths: Names): Names =>
      paths.filter(([first]) => first === name).map((path) => path.slice(1));
    const [wanted, unwanted] = [only && below(only), below(except)];
    if (wanted?.length === 0 || unwanted.some(isWhole)) return [];
    return [[name, projected(inner, wanted?.some(isWhole) ? undefined : wanted, unwanted)]];
  });
  return Object.fromEntries(members);
}

function isWhole(path: string[]): boolean {
  return path.length === 0;
}
