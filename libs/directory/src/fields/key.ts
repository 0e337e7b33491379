// Keys are stored, so a change to any of these needs a migration.
const NOT_ASCII = /[\u0080-\uffff]/;

/** Longer than any stored key, and than any spelling of a stored name. */
const MAX_LENGTH = 2048;

/** What names are compared and sorted by: trimmed, NFC and case-folded, with accents kept. */
export function keyOf(text: string): string {
  const name = bounded(text);
  if (!NOT_ASCII.test(name)) return name.toLowerCase();
  const at = name.lastIndexOf('@');
  if (at < 0) return fold(name, /[^ı]+/g);
  // In an address, ß is not ss; and in its domain, ς is not σ either (RFC 5892).
  return fold(name.slice(0, at), /[^ıß]+/g) + fold(name.slice(at), /[^ıßς]+/g);
}

/** What is searched, and searched for. It also takes Turkish İ and ı for i. */
export function searchKeyOf(text: string): string {
  const name = bounded(text);
  return NOT_ASCII.test(name) ? fold(name, /.+/gs).replaceAll('i\u0307', 'i') : name.toLowerCase();
}

/** No field holds a line break, so no search matches across two of them. */
export function searchTextOf(...fields: (string | null)[]): string {
  return fields.map((field) => searchKeyOf(field ?? '')).join('\n');
}

/** Normalising takes time by the square of a run of combining marks. */
function bounded(text: string): string {
  return text.trim().slice(0, MAX_LENGTH);
}

/** Going through upper case folds ß, ſ and ς as Unicode does. It also turns ı into i. */
function fold(text: string, folded: RegExp): string {
  return lowerCase(text)
    .normalize()
    .replace(folded, (run) => lowerCase(run.toUpperCase()))
    .normalize();
}

/** Left to itself, Σ becomes ς at the end of a word. */
function lowerCase(text: string): string {
  return text.replaceAll('Σ', 'σ').toLowerCase();
}
