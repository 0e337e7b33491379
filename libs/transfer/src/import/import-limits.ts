import { Refusal } from '@rolebook/directory';
import { readImportedHash } from '@rolebook/passwords';
import { isBlank, type RawRow } from './reading/columns.js';

export interface ImportLimits {
  rows: number;
  plainPasswords: number;
}

/** Counts the rows first, so that a file that is too large is refused before any real work. */
export async function requireWithin(
  limits: ImportLimits,
  rows: AsyncIterable<RawRow>,
): Promise<void> {
  let count = 0;
  let plain = 0;
  for await (const { cells } of rows) {
    if (++count > limits.rows) throw tooMany('too-many-rows', limits.rows);
    if (hasPlainPassword(cells) && ++plain > limits.plainPasswords) {
      throw tooMany('too-many-plain-passwords', limits.plainPasswords);
    }
  }
}

function hasPlainPassword({ password, passwordHash }: RawRow['cells']): boolean {
  if (isBlank(password))
    return typeof passwordHash === 'string' && passwordHash.startsWith('{noop}');
  return typeof password !== 'string' || readImportedHash(password).kind !== 'hash';
}

function tooMany(code: 'too-many-rows' | 'too-many-plain-passwords', limit: number): Error {
  return new Refusal('too-large', { code, max: limit.toLocaleString('en') });
}
