import { z } from 'zod';
import type { Reason } from '../refusals/reason.js';
import { searchKeyOf } from './key.js';
import { zodError } from './parse.js';
import { line, optional } from './text.js';

/** Text by name. No two names differ by case alone. */
export type Attributes = Readonly<Record<string, string>>;

export interface AttributeChanges {
  /** Null removes an attribute. */
  values: Readonly<Record<string, string | null | undefined>>;
  /** Whether those that are not named stay. */
  keepsOthers: boolean;
}

export const MAX_ATTRIBUTES = 50;

const NAME = /^[A-Za-z][\w.-]{0,63}$/;

export const attributeName = z.string().regex(NAME, zodError({ code: 'invalid-attribute-name' }));

const byName = z.record(z.string(), optional(line(1024))).superRefine((values, context) => {
  const seen = new Set<string>();
  for (const name of Object.keys(values)) {
    const refuse = (reason: Reason): void =>
      context.addIssue({ code: 'custom', path: [name], message: zodError(reason) });
    if (!NAME.test(name)) refuse({ code: 'invalid-attribute-name' });
    else if (seen.has(name.toLowerCase())) refuse({ code: 'given-twice' });
    seen.add(name.toLowerCase());
  }
});

const lines = z.string().transform((text, context): Partial<Record<string, unknown>> => {
  const pairs = text
    .split(/[\r\n]+/)
    .filter((entry) => entry.trim())
    .map((entry) => [entry.split(':', 1)[0]?.trim() ?? '', /:(.*)/s.exec(entry)?.[1]] as const);
  if (pairs.some(([, value]) => value === undefined))
    context.addIssue(zodError({ code: 'invalid-attribute-line' }));
  else if (new Set(pairs.map(([name]) => name)).size < pairs.length)
    context.addIssue(zodError({ code: 'repeated-attribute' }));
  return Object.fromEntries(pairs);
});

/** An object is merged into what is there. Lines of `name: value`, as from a form, replace it. */
export const attributeChanges = z.union(
  [
    lines.pipe(byName).transform((values): AttributeChanges => ({ values, keepsOthers: false })),
    byName.nullable().transform((values): AttributeChanges => ({
      values: values ?? {},
      keepsOthers: values !== null,
    })),
  ],
  zodError({ code: 'invalid-attributes' }),
);

export function formatAttributes(attributes: Attributes | null): string {
  return Object.entries(attributes ?? {})
    .map(([name, value]) => `${name}: ${value}`)
    .join('\n');
}

/** In the order of their names, whose spelling a merge keeps. Null stands for none. */
export function editedAttributes(
  before: Attributes | null,
  { values, keepsOthers }: AttributeChanges,
): Attributes | null {
  const entries = [...Object.entries((keepsOthers && before) || {}), ...Object.entries(values)];
  const latest = new Map<string, [name: string, value: string | null | undefined]>();
  for (const [name, value] of entries) {
    const key = name.toLowerCase();
    latest.set(key, [latest.get(key)?.[0] ?? name, value]);
  }
  const kept = [...latest.values()]
    .filter((entry): entry is [string, string] => Boolean(entry[1]))
    .toSorted(([a], [b]) => (a < b ? -1 : 1));
  return kept.length > 0 ? Object.fromEntries(kept) : null;
}

/** By its name in any case. */
export function attributeIn(attributes: Attributes | null, name: string): string | undefined {
  const wanted = name.toLowerCase();
  return Object.entries(attributes ?? {}).find(([own]) => own.toLowerCase() === wanted)?.[1];
}

/** What filters compare: a line for each, of its name in lower case, a tab and its search key. */
export function attributeKeysOf(attributes: Attributes | null): string | null {
  return (
    attributes &&
    Object.entries(attributes)
      .map(([name, value]) => `\n${name.toLowerCase()}\t${searchKeyOf(value)}`)
      .join('')
  );
}
