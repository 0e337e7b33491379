// A claim as the fields of a form, which has only text and no nesting.
import { HttpStatus } from '@nestjs/common';
import {
  type ClaimChanges,
  claimName,
  type ClaimValue,
  claimValue,
  MAX_ROLE_VALUES,
} from '@rolebook/applications';
import { attributeName, Refusal, type RoleCatalog } from '@rolebook/directory';
import { HttpRefusal } from '@rolebook/web';
import { z } from 'zod';

export const SOURCES = { attribute: 'From an attribute', byRole: 'By role', value: 'Fixed value' };
export type Source = keyof typeof SOURCES;

export function sourceOf(name = ''): Source {
  if (Object.hasOwn(SOURCES, name)) return name as Source;
  throw new HttpRefusal(HttpStatus.NOT_FOUND, { code: 'no-such-address' });
}

/** Numbers, true, false, lists and quoted text are read as JSON. Anything else is text. */
function valueIn(typed: string): unknown {
  const text = typed.trim();
  try {
    const value: unknown = JSON.parse(text);
    return /^["[]/.test(text) || (value !== null && String(value) === text) ? value : text;
  } catch {
    return text || undefined;
  }
}

export function textOf(value: ClaimValue): string {
  return typeof value === 'string' && valueIn(value) === value ? value : JSON.stringify(value);
}

const typedValue = z.string().transform(valueIn).pipe(claimValue.optional()).optional();
const ROWS = Array.from({ length: MAX_ROLE_VALUES }, (_, n) => n + 1);

export const claimForm = z.strictObject({
  name: claimName.meta({ title: 'Name' }),
  /** The name of the claim that is being edited. */
  replaces: z.string().optional().meta({ title: 'Replaces' }),
  list: z.boolean().optional().meta({ title: 'Send a list of all matches' }),
  attribute: attributeName.optional().meta({ title: 'Attribute' }),
  value: typedValue.meta({ title: 'Value' }),
  ...Object.fromEntries(
    ROWS.flatMap((n): [string, z.ZodType][] => [
      [
        `role${n}`,
        z
          .string()
          .trim()
          .optional()
          .meta({ title: `Role ${n}` }),
      ],
      [`value${n}`, typedValue.meta({ title: `Value ${n}` })],
    ]),
  ),
});

export interface ClaimForm {
  name: string;
  replaces?: string;
  list?: boolean;
  attribute?: string;
  value?: ClaimValue;
  [role: `role${number}`]: string | undefined;
  [value: `value${number}`]: ClaimValue | undefined;
}

export function changesIn(form: ClaimForm, source: Source, catalog: RoleCatalog): ClaimChanges {
  const { name, replaces, list } = form;
  const rule =
    source === 'byRole'
      ? { byRole: entriesIn(form, catalog), list }
      : { [source]: required(form[source], source) };
  return { values: { ...(replaces ? { [replaces]: null } : {}), [name]: rule }, keepsOthers: true };
}

/** A row with no role is left out. */
function entriesIn(
  form: ClaimForm,
  catalog: RoleCatalog,
): { role: { id: number }; value: ClaimValue }[] {
  const entries = ROWS.flatMap((n) => {
    const name = form[`role${n}`];
    if (!name) return [];
    const role = catalog.byName(name);
    if (!role) throw Refusal.invalid(`role${n}`, { code: 'unknown-role', role: name });
    return { role: { id: role.id }, value: required(form[`value${n}`], `value${n}`) };
  });
  required(entries[0], 'role1');
  return entries;
}

function required<T>(value: T | undefined, field: string): T {
  if (value === undefined) throw Refusal.invalid(field, { code: 'value-required' });
  return value;
}
