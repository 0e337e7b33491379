export type JsonUser = Record<string, unknown>;

/** A system whose users need more than other names. */
export interface JsonVendor {
  name: string;
  /** Any one of these keys tells it. */
  marks: string[];
  /** With the usual names, or nothing for a record that is no user. */
  flatten(user: JsonUser): JsonUser | undefined;
  /** The username of an account that has neither one nor an email. Undefined if it is anonymous. */
  fallbackUsername?(user: JsonUser): unknown;
}

/** In place of a hash that cannot be verified, so that the refusal names its kind. */
export function unverifiable(kind: unknown): string {
  return `{${String(kind)
    .replace(/[^\w-]/g, '')
    .slice(0, 30)}}`;
}

export function listOf(value: unknown): unknown[] {
  return [value ?? []].flat();
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
