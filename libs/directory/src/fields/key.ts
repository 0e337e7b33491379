const NOT_ASCII = /[\u0080-\uffff]/;

/** Longer than any stored key, and than any spelling of a stored name. */
const MAX_LENGTH = 2048;

/**
 * What names are compared, sorted and searched by: trimmed, NFC and case-folded, with accents kept.
 * Keys are stored, so changing this needs a migration.
 */
export function keyOf(text: string): string {
  // Cut first: normalising takes time by the square of a run of combining marks.
  const lower = text.trim().slice(0, MAX_LENGTH).toLowerCase();
  if (!NOT_ASCII.test(lower)) return lower;
  // Going through upper case folds ß and ſ as Unicode does; it would wrongly turn ı into i.
  return lower
    .normalize()
    .replace(/[^ı]+/g, (run) => run.toUpperCase().toLowerCase())
    .replaceAll('ς', 'σ')
    .normalize();
}

/** No field holds a line break, so no search matches across two of them. */
export function searchTextOf(...fields: (string | null)[]): string {
  return fields.map((field) => keyOf(field ?? '')).join('\n');
}
