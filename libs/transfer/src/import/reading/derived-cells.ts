// Cells that stand for other fields than their own.
import { userFields } from '@rolebook/directory';
import { isBlank, type RawRow } from './columns.js';
import { unverifiable } from './json-vendor.js';

type Names = Pick<RawRow['cells'], 'firstName' | 'lastName'>;

const SUFFIX = /^(?:[js]r|i{2,3}|iv|ph\.?d|m\.?d|esq)\.?$/i;

/** A full name fills in the first and last names that the row lacks. */
export function withNames(
  { fullName, ...cells }: RawRow['cells'],
  warn: (message: string) => void,
): RawRow['cells'] {
  const { username, email, mobile, firstName, lastName } = cells;
  if (isBlank(fullName) || (!isBlank(firstName) && !isBlank(lastName))) return cells;
  const name = typeof fullName === 'string' ? fullName.trim().replace(/\s+/g, ' ') : undefined;
  // Auth0 and WordPress put one of these there when they know no name.
  if (name && [username, email, mobile].includes(name)) return cells;
  const hasNoName = isBlank(firstName) && isBlank(lastName);
  const names = name === undefined ? undefined : hasNoName ? split(name) : remainder(name, cells);
  if (
    !names ||
    !Object.values(names).every((part) => userFields.firstName.safeParse(part).success)
  ) {
    warn(
      'The full name was not used. If its column holds a first or last name, say so with --map.',
    );
    return cells;
  }
  return { ...cells, ...names };
}

/** "Ann Lee" and "Lee, Ann" give the same names. */
function split(name: string): Names {
  const [, beforeComma, afterComma] = /^([^,]+), ?([^,]+)$/.exec(name) ?? [];
  if (afterComma && !SUFFIX.test(afterComma))
    return { firstName: afterComma, lastName: beforeComma };
  const words = name.split(' ');
  const count = words.length > 2 && SUFFIX.test(words.at(-1) ?? '') ? 2 : 1;
  const lastName = words.length > 1 ? words.splice(-count).join(' ') : '';
  return { firstName: words.join(' '), lastName };
}

/** What the full name has beside the one name that the row gives. Undefined if they do not agree. */
function remainder(name: string, { firstName, lastName }: Names): Names | undefined {
  const hasFirst = !isBlank(firstName);
  const known = String(hasFirst ? firstName : lastName).trim();
  if (name === known) return {};
  if (hasFirst)
    return name.startsWith(`${known} `) ? { lastName: name.slice(known.length + 1) } : undefined;
  return name.endsWith(` ${known}`) ? { firstName: name.slice(0, -known.length - 1) } : undefined;
}

/** Google's template says in a column of its own that the password is a hash, and has four stars for none. */
export function withNamedHash({ hashFunction, ...cells }: RawRow['cells']): RawRow['cells'] {
  const { password, ...others } = cells;
  if (password === '****') return others;
  if (isBlank(hashFunction) || isBlank(password)) return cells;
  const kind = String(hashFunction).toLowerCase();
  const sha1 = `{SHA}${Buffer.from(String(password), 'hex').toString('base64')}`;
  return {
    ...others,
    passwordHash: kind === 'crypt' ? password : kind === 'sha-1' ? sha1 : unverifiable(kind),
  };
}
