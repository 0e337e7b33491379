/** Composing joins at most this many characters into one. */
const MAX_COMPOSED = 4;

/**
 * NFC, for text that could then fit `maxLength`. Longer text comes back as it is, to be refused:
 * normalising takes time by the square of a run of combining marks.
 */
export function normalizeWithin(text: string, maxLength: number): string {
  return text.length > maxLength * MAX_COMPOSED ? text : text.normalize();
}
