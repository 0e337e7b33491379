import { type AttributeType, attributeType } from './attribute-types.js';

export type Attribute = readonly [type: AttributeType, values: readonly string[]];

export interface Entry {
  dn: string;
  attributes: readonly Attribute[];
}

/** Leaves out the attributes that have no value. */
export function attributesOf(
  values: Record<string, string | readonly string[] | null | undefined>,
): Attribute[] {
  const attributes: Attribute[] = [];
  for (const name in values) {
    const value = values[name];
    if (value?.length)
      attributes.push([attributeType(name), typeof value === 'string' ? [value] : value]);
  }
  return attributes;
}

/** Which attributes a search asks for, by their names, `*` and `+`. */
export function selection(names: readonly string[]): (type: AttributeType) => boolean {
  const ordinary = names.length === 0 || names.includes('*');
  const operational = names.includes('+');
  const keys = new Set(names.map((name) => attributeType(name).key));
  return ({ key, parent = key, usage }) =>
    (ordinary && usage !== 'directoryOperation') ||
    (operational && usage !== undefined) ||
    keys.has(key) ||
    keys.has(parent);
}
