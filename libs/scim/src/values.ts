// From what a client sent to values of the schema's types. Only the schema's names are ever set.
import { type Attribute, type Document, findIn, isDocument } from './schema.js';
import { ScimError } from './scim-error.js';

/** No field is longer. Checked here, since the operations that follow read each value many times. */
const MAX_TEXT = 1024;

/**
 * Checks a value against its attribute. Null becomes undefined, and what the schema does not know
 * is left out.
 */
export function readValue(attribute: Attribute, sent: unknown): unknown {
  if (sent === null) return undefined;
  if (attribute.multiValued) return [sent].flat().map((item) => readItem(attribute, item));
  // Entra ID wraps a single value in a list, at times as {value}.
  if (!Array.isArray(sent) || sent.length > 1) return readSingle(attribute, sent);
  const [only = null] = sent;
  return readValue(attribute, isDocument(only) && !attribute.subAttributes ? only.value : only);
}

/** A complex value. Text alone stands for its `value`, which is how Entra ID names a manager. */
export function readItem({ name, subAttributes }: Attribute, sent: unknown): Document {
  const isBare = ['string', 'number'].includes(typeof sent) && findIn(subAttributes, 'value');
  const members = isBare ? { value: sent } : sent;
  if (!isDocument(members)) throw new ScimError('invalidValue', `${name} must be an object.`);
  const item: Document = {};
  for (const [key, value] of Object.entries(members)) {
    const [attribute, deeper] = findIn(subAttributes, key) ?? [];
    if (attribute && !deeper) item[attribute.name] = readValue(attribute, value);
  }
  return item;
}

/** Entra ID sends "True" and "False". */
export function readBoolean(sent: unknown): boolean | undefined {
  if (typeof sent === 'boolean') return sent;
  return typeof sent === 'string' && /^(?:true|false)$/i.test(sent)
    ? sent.toLowerCase() === 'true'
    : undefined;
}

function readSingle(attribute: Attribute, sent: unknown): unknown {
  if (attribute.subAttributes) return readItem(attribute, sent);
  const isBoolean = attribute.type === 'boolean';
  const text = typeof sent === 'string' || typeof sent === 'number' ? String(sent) : undefined;
  if (text && text.length > MAX_TEXT)
    throw new ScimError(
      'invalidValue',
      `${attribute.name} must have at most ${MAX_TEXT} characters.`,
    );
  const value = isBoolean ? readBoolean(sent) : text;
  if (value !== undefined) return value;
  throw new ScimError(
    'invalidValue',
    `${attribute.name} must be ${isBoolean ? 'true or false' : 'text'}.`,
  );
}
