import { timingSafeEqual } from 'node:crypto';

export interface Scheme {
  /** How every hash of this kind begins, even a damaged one. */
  prefix: RegExp;
  /** Matches only hashes that `verify` can work with. */
  pattern: RegExp;
  /** Describes the limit, if checking a password against this hash would stall the server. */
  exceededLimit?(hash: string): string | undefined;
  /** Blocks its thread, for seconds at worst. */
  verify(hash: string, password: string): boolean;
}

export function areEqual(a: Buffer, b: Buffer): boolean {
  return a.length === b.length && timingSafeEqual(a, b);
}
