/** Longer than any stored text. Normalising takes time by the square of a run of combining marks. */
const MAX_LENGTH = 2048;

/** Folds case as OpenLDAP does: letter by letter, so ß is not ss. */
export function fold(text: string): string {
  if (!/[\u0080-\uffff]/.test(text)) return text.toLowerCase();
  return text.slice(0, MAX_LENGTH).replaceAll('Σ', 'σ').toLowerCase().normalize();
}

export function collapseSpaces(text: string): string {
  return text.includes('  ') ? text.replace(/ +/g, ' ') : text;
}
