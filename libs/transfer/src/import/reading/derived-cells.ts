// Cells that stand for other fields than their own.
import { isBlank, type RawRow } from './columns.js';
import { unverifiable } from './json-vendor.js';

/** The last word of a full name is the last name, unless the file has its own. */
export function withNames({ fullName, ...cells }: RawRow['cells']): RawRow['cells'] {
  if (
    typeof fullName !== 'string' ||
    fullName === cells.username ||
    'firstName' in cells ||
    'lastName' in cells
  )
    return cells;
  const words = fullName.trim().split(/\s+/);
  const lastName = words.length > 1 ? words.pop() : '';
  return { ...cells, firstName: words.join(' '), lastName };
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
