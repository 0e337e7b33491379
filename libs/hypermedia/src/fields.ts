import { z } from 'zod';

export interface Field {
  name: string;
  prompt: string;
  type:
    | 'text'
    | 'textarea'
    | 'number'
    | 'email'
    | 'tel'
    | 'password'
    | 'checkbox'
    | 'instant'
    | 'file'
    | 'hidden';
  required: boolean;
  multiple: boolean;
  minLength?: number;
  maxLength?: number;
  regex?: string;
  min?: number;
  max?: number;
  value?: string | number | boolean | readonly string[] | null;
  options?: readonly string[];
  /** The path of a collection in which `q` finds values for it. */
  suggestions?: string;
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

const known = new WeakMap<z.ZodType, readonly Field[]>();

/** The form fields for a body's schema: those of its properties that have a title. */
export function fieldsOf(schema: z.ZodType): readonly Field[] {
  let fields = known.get(schema);
  if (!fields) {
    const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: 'input' });
    fields = Object.entries(properties).flatMap(([name, property]) =>
      typeof property === 'object' && firstForm(property).title
        ? [fieldOf(name, property, required.includes(name))]
        : [],
    );
    known.set(schema, fields);
  }
  return fields;
}

/** An override of `false` leaves the field out. */
export function withOverrides(
  fields: readonly Field[],
  overrideOf: (field: Field) => Partial<Field> | false | undefined,
): Field[] {
  return fields.flatMap((field) => {
    const override = overrideOf(field);
    return override === false ? [] : [{ ...field, ...override }];
  });
}

function fieldOf(name: string, property: JsonSchema, required: boolean): Field {
  const outer = firstForm(property);
  const multiple = outer.type === 'array';
  const item = multiple && isSchema(outer.items) ? firstForm(outer.items) : outer;
  const type = typeOf(item);
  const { minLength, maxLength, pattern: regex } = item;
  const prompt = outer.title ?? name;
  const range = type === 'number' && !multiple && { min: item.minimum, max: item.maximum };
  return { name, prompt, type, required, multiple, minLength, maxLength, regex, ...range };
}

/** A form offers the first of a value's alternative forms. */
function firstForm(schema: JsonSchema): JsonSchema {
  const [first] = schema.anyOf ?? [];
  return first ? { ...firstForm(first), ...schema, anyOf: undefined } : schema;
}

function isSchema(items: JsonSchema['items']): items is JsonSchema {
  return typeof items === 'object' && !Array.isArray(items);
}

function typeOf(schema: JsonSchema): Field['type'] {
  if (schema.type === 'boolean') return 'checkbox';
  if (schema.type === 'integer') return 'number';
  if (schema.format === 'date-time') return 'instant';
  if (schema.format === 'password') return 'password';
  const input = schema['x-input'];
  return input === 'email' || input === 'tel' || input === 'textarea' ? input : 'text';
}
