/** A resource, or a complex value in one, under the schema's own spelling of each name. */
export type Document = Record<string, unknown>;

/** As `/Schemas` publishes it (RFC 7643, section 7), but for the defaults. */
export interface Attribute {
  name: string;
  /** By default `complex` if it has sub-attributes, else `string`. */
  type?: 'boolean' | 'reference';
  referenceTypes?: readonly string[];
  description?: string;
  multiValued?: boolean;
  required?: boolean;
  caseExact?: boolean;
  mutability?: 'readOnly';
  uniqueness?: 'server';
  subAttributes?: readonly Attribute[];
}

export interface Schema {
  /** The schema's URN. */
  id: string;
  name: string;
  description: string;
  attributes: readonly Attribute[];
}

const COMMON: Attribute[] = [
  { name: 'id', mutability: 'readOnly' },
  { name: 'externalId' },
  {
    name: 'meta',
    mutability: 'readOnly',
    subAttributes: ['resourceType', 'created', 'lastModified', 'location'].map((name) => ({
      name,
    })),
  },
];

export class ResourceType {
  /** An extension counts as a complex attribute that is named by its URN. */
  private readonly extended: Attribute[];

  constructor(
    readonly endpoint: string,
    readonly schema: Schema,
    readonly extensions: readonly Schema[] = [],
  ) {
    this.extended = extensions.map(({ id, attributes }) => ({
      name: id,
      subAttributes: attributes,
    }));
  }

  /**
   * The path of attributes to the one that is named, in any case. Returns undefined if it is
   * unknown.
   */
  find(name: string): Attribute[] | undefined {
    const local = withoutUrn(name, this.schema.id) ?? name;
    const core = findIn([...COMMON, ...this.schema.attributes], local);
    if (core) return core;
    for (const extension of this.extended) {
      if (name.toLowerCase() === extension.name.toLowerCase()) return [extension];
      // Entra ID leaves out the URN of `manager`.
      const inner = findIn(extension.subAttributes, withoutUrn(name, extension.name) ?? name);
      if (inner) return [extension, ...inner];
    }
    return undefined;
  }
}

/** The path of attributes to a dotted name below some attribute. */
export function findIn(
  attributes: readonly Attribute[] | undefined,
  name: string,
): Attribute[] | undefined {
  const found: Attribute[] = [];
  let candidates = attributes;
  for (const step of name.toLowerCase().split('.', 4)) {
    const attribute = candidates?.find((candidate) => candidate.name.toLowerCase() === step);
    if (!attribute) return undefined;
    found.push(attribute);
    candidates = attribute.subAttributes;
  }
  return found;
}

export function isDocument(value: unknown): value is Document {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A member of a message, by its name in any case. */
export function memberOf(message: Document, name: string): unknown {
  return Object.entries(message).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

function withoutUrn(name: string, urn: string): string | undefined {
  return name.toLowerCase().startsWith(`${urn.toLowerCase()}:`)
    ? name.slice(urn.length + 1)
    : undefined;
}
