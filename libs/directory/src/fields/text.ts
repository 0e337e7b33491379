import { z } from 'zod';
import { zodError } from './parse.js';

/** Composing joins at most this many characters into one. */
const MAX_COMPOSED = 4;

/**
 * NFC, for text that could then fit `maxLength`. Longer text comes back as it is, to be refused:
 * normalising takes time by the square of a run of combining marks.
 */
function normalizeWithin(value: string, maxLength: number): string {
  return value.length > maxLength * MAX_COMPOSED ? value : value.normalize();
}

/** As pattern text, since clients compile these patterns too, with and without the `u` flag. */
export const CONTROLS = String.raw`\x00-\x1f\x7f-\x9f`;

export const wellFormedText = z
  .string()
  .refine((value) => value.isWellFormed(), zodError({ code: 'invalid-unicode' }));

export function normalized(schema: z.ZodString, maxLength: number): z.ZodString {
  return schema.overwrite((value) => normalizeWithin(value, maxLength));
}

export function text(maxLength: number): z.ZodString {
  return normalized(wellFormedText.trim(), maxLength).max(maxLength);
}

/** One line of text, without the characters in `banned`. */
export function line(
  maxLength: number,
  banned?: { characters: string; name: 'colon' | 'comma' | 'comma-or-space' },
): z.ZodString {
  return text(maxLength).regex(
    new RegExp(`^[^${banned?.characters ?? ''}${CONTROLS}]*$`),
    zodError(
      banned ? { code: 'banned-character', variant: banned.name } : { code: 'control-character' },
    ),
  );
}

/** Text that may have tabs and line breaks. */
export function paragraph(maxLength: number): z.ZodString {
  return text(maxLength).regex(
    new RegExp(`^(?:[^${CONTROLS}]|[\\t\\n\\r])*$`),
    zodError({ code: 'control-character' }),
  );
}

/** Null and empty text both mean "no value". */
export function optional(schema: z.ZodString): z.ZodOptional<z.ZodType<string | null>> {
  return schema
    .transform((value) => value || null)
    .nullable()
    .optional();
}

/** What another system calls a user or a role. Rolebook compares it exactly. */
export const externalId = optional(line(254));

/** For what a GET returns but a write cannot set, so that the one can be sent to the other. */
export const ignored = z.unknown().optional().meta({ readOnly: true });

export const linkFields = { links: ignored, _links: ignored, _templates: ignored };

/**
 * For text that must not be refused. Both databases store the result alike: it has no control
 * character, and no half of a surrogate pair.
 */
export function cutToLine(value: string | null | undefined, maxLength: number): string | null {
  return value ? value.slice(0, maxLength).replaceAll(/[\p{Cc}\p{Cs}]/gu, '\uFFFD') : null;
}
