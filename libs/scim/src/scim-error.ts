export type ScimType =
  | 'invalidFilter'
  | 'invalidPath'
  | 'invalidSyntax'
  | 'invalidValue'
  | 'mutability'
  | 'noTarget'
  | 'tooMany'
  | 'uniqueness';

/** A 400, with its kind by RFC 7644, section 3.12. */
export class ScimError extends Error {
  constructor(
    readonly scimType: ScimType,
    message: string,
  ) {
    super(message);
  }
}

/** Enough of a client's text to find it by. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
