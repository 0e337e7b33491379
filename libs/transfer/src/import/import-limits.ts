import { Refusal } from '@rolebook/directory';
import { readImportedHash } from '@rolebook/passwords';
import { isBlank, type RawRow } from './reading/columns.js';

export const USE_THE_COMMAND =
  'Import it with the command, which has no limit: rolebook import FILE';

export interface ImportLimits {
  rows: number;
  plainPasswords: number;
}

/** Only counts, so that a file that is too large is refused before any real work. */
export async function requireWithin(
  limits: ImportLimits,
  rows: AsyncIterable<RawRow>,
): Promise<void> {
  let count = 0;
  let plain = 0;
  for await (const { cells } of rows) {
    if (++count > limits.rows) throw tooMany(limits.rows, 'rows');
    if (hasPlainPassword(cells) && ++plain > limits.plainPasswords) {
      throw tooMany(limits.plainPasswords, 'plain passwords');
    }
  }
}

function hasPlainPassword({ password, passwordHash }: RawRow['cells']): boolean {
  if (isBlank(password))
    return typeof passwordHash === 'string' && passwordHash.startsWith('{noop}');
  return typeof password !== 'string' || readImportedHash(password).kind !== 'hash';
}

function tooMany(limit: number, what: string): Error {
  return new Refusal(
    'too-large',
    `The file has more than ${limit.toLocaleString('en')} ${what}. ${USE_THE_COMMAND}`,
  );
}
