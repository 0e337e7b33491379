import type { Field } from '../fields.js';
import type { Action, Actions } from '../resource.js';

export function templatesOf(actions: Actions, base: string): object {
  return Object.fromEntries(
    Object.entries(actions).flatMap(([name, action]) =>
      action ? [[name, templateOf(action, base)]] : [],
    ),
  );
}

function templateOf({ title, method, target, contentType, fields }: Action, base: string): object {
  return {
    title,
    method,
    target: base + target,
    contentType: contentType ?? 'application/json',
    properties: fields.map(propertyOf),
  };
}

function propertyOf(field: Field): object {
  const { name, prompt, type, required, multiple, minLength, maxLength, regex, options } = field;
  // Clients submit any value that is present, and take even "false" for a ticked box.
  const value = field.value || undefined;
  return {
    name,
    prompt,
    // A datetime-local would come back with no time zone.
    ...(type === 'instant' ? { type: 'text', placeholder: '2030-01-31T17:00:00Z' } : { type }),
    required,
    minLength,
    maxLength,
    regex,
    min: field.min,
    max: field.max,
    multi: multiple || undefined,
    value: options && multiple ? undefined : value,
    options: options && {
      inline: options,
      ...(multiple ? { selectedValues: value } : { maxItems: 1 }),
    },
  };
}
