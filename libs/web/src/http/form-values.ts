import type { Field } from '@rolebook/hypermedia';

const BOOLEANS = new Map([
  ['true', true],
  ['on', true],
  ['false', false],
]);
const LOCAL_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/;

/** A form has only text. This gives each value the type that it would have in JSON. */
export function formValues(
  form: URLSearchParams,
  fields: readonly Field[],
): Record<string, unknown> {
  const values = new Map<string, unknown>(form);
  for (const field of fields) {
    if (form.has(field.name)) values.set(field.name, valueOf(form.getAll(field.name), field));
  }
  return Object.fromEntries([...values].filter(([, value]) => value !== undefined));
}

function valueOf(texts: string[], { type, multiple, required, minLength }: Field): unknown {
  if (multiple) return entriesIn(texts).map((text) => (type === 'number' ? numberOf(text) : text));
  // The last one counts: a ticked box follows the hidden field that says "false".
  const text = texts.at(-1) ?? '';
  if (type === 'checkbox') return BOOLEANS.get(text) ?? text;
  if (type === 'number') return text.trim() ? numberOf(text) : undefined;
  if (type === 'instant') return instantOf(text);
  const isLeftBlank = text === '' && (required || Boolean(minLength));
  return isLeftBlank ? undefined : text;
}

/** No entry of a list may hold a comma or a line break, so these can separate them. */
export function entriesIn(texts: readonly string[]): string[] {
  return texts.flatMap((text) => text.split(/[,\r\n]/)).filter((text) => text.trim());
}

function numberOf(text: string): number | string {
  return /^\s*-?\d+\s*$/.test(text) ? Number(text) : text;
}

/** Without JavaScript a date and time input has no zone, and the pages say that it is UTC. */
function instantOf(text: string): string | undefined {
  const local = LOCAL_TIME.exec(text);
  return local ? `${text}${local[1] ? '' : ':00'}Z` : text || undefined;
}
