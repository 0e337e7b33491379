import { createHash, pbkdf2Sync } from 'node:crypto';
import { areEqual, type Scheme } from './scheme.js';

export const MAX_ITERATIONS = 3_000_000;

export const djangoPbkdf2: Scheme = {
  prefix: /^pbkdf2_sha(?:1|256)\$/,
  pattern: /^pbkdf2_sha(?:1|256)\$[1-9]\d*\$[!-#%-~]{1,128}\$[A-Za-z0-9+/]{27,43}=$/,
  exceededLimit: (hash) =>
    Number(hash.split('$')[1]) > MAX_ITERATIONS
      ? `PBKDF2 with ${MAX_ITERATIONS} iterations`
      : undefined,
  verify(hash, password) {
    const [name = '', iterations, salt = '', key = ''] = hash.split('$');
    const expected = Buffer.from(key, 'base64');
    const digest = name.slice('pbkdf2_'.length);
    return areEqual(
      pbkdf2Sync(password, salt, Number(iterations), expected.length, digest),
      expected,
    );
  },
};

export const ldapSha1 = createLdapScheme('SHA', 'sha1', 20);
export const ldapSha256 = createLdapScheme('SHA256', 'sha256', 32);
export const ldapSha512 = createLdapScheme('SHA512', 'sha512', 64);

/** `{SHA}` is a digest; in `{SSHA}` a salt follows it. */
function createLdapScheme(label: string, algorithm: string, bytes: number): Scheme {
  const digits = Math.ceil((bytes * 4) / 3);
  const unsalted = `\\{${label}\\}[A-Za-z0-9+/]{${digits}}={1,2}`;
  const salted = `\\{S${label}\\}[A-Za-z0-9+/]{${digits + 1},${digits + 101}}={0,2}`;
  return {
    prefix: new RegExp(`^\\{S?${label}\\}`, 'i'),
    pattern: new RegExp(`^(?:${unsalted}|${salted})$`, 'i'),
    verify(hash, password) {
      const stored = Buffer.from(hash.slice(hash.indexOf('}') + 1), 'base64');
      const actual = createHash(algorithm).update(password).update(stored.subarray(bytes)).digest();
      return areEqual(actual, stored.subarray(0, bytes));
    },
  };
}
