import { Refusal } from '../refusals/refusal.js';

const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}\p{Zl}\p{Zp}\u2800\ufffc\u{1d159}]/u;

/** The scripts in which a joiner or a non-joiner is part of a word's spelling. */
const JOINING = 'Arab Syrc Nkoo Mong Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Mymr Khmr'
  .split(' ')
  .map((script) => String.raw`\p{scx=${script}}`)
  .join('');
const LETTER = String.raw`[[${JOINING}]&&\p{L}]`;
const SIGN = String.raw`[[[${JOINING}]&&\p{M}]--\p{Default_Ignorable_Code_Point}]`;
const JOINER = String.raw`[\u200c\u200d]`;

/** Emoji sequences, and a joiner after a sign such as a virama or between letters. */
const NEEDED = String.raw`\p{RGI_Emoji}|(?<=${LETTER}${SIGN}{1,4})${JOINER}|(?<=${LETTER})${JOINER}(?=${LETTER}|${SIGN})`;

/** For a new name, which must not look like another. Stored names are left as they are. */
export function requireVisible(name: string, field: string): void {
  if (!INVISIBLE.test(name)) return;
  const hidden = INVISIBLE.exec(name.replace(new RegExp(NEEDED, 'gv'), ''))?.[0];
  if (!hidden) return;
  const codePoint = Number(hidden.codePointAt(0)).toString(16).toUpperCase().padStart(4, '0');
  throw Refusal.invalid(field, { code: 'invisible-character', codePoint });
}
