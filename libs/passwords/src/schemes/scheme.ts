import { timingSafeEqual } from 'node:crypto';

export interface Scheme {
  /** Matches only hashes that `verify` can work with. */
  pattern: RegExp;
  /** Describes the limit, if checking a password against this hash would stall the server. */
  exceededLimit?(hash: string): string | undefined;
  verify(hash: string, password: string): Promise<boolean>;
}

export function areEqual(a: Buffer, b: Buffer): boolean {
  return a.length === b.length && timingSafeEqual(a, b);
}
