import type { JsonFormat } from '../formats.js';
import type { Representable } from '../resource.js';
import { templatesOf } from './hal-forms.js';
import { toHal } from './hal.js';
import { toPlainJson } from './plain-json.js';

const RENDERERS: Record<JsonFormat, (subject: Representable, base: string) => string> = {
  json: toPlainJson,
  hal: (subject, base) => toHal(subject, base),
  halForms: (subject, base) => toHal(subject, base, templatesOf),
};

/** `base` is the absolute URL of the API's root, with no trailing slash. */
export function render(subject: Representable, format: JsonFormat, base: string): string {
  return RENDERERS[format](subject, base);
}
