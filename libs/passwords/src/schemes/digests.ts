import { createHash, pbkdf2Sync } from 'node:crypto';
import { areEqual, type Scheme } from './scheme.js';

export const MAX_ITERATIONS = 3_000_000;
const SHA1_BYTES = 20;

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

/** `{SHA}` is a SHA-1 digest; in `{SSHA}` a salt follows it. */
export const ldapSha1: Scheme = {
  prefix: /^\{S?SHA\}/i,
  pattern: /^(?:\{SHA\}[A-Za-z0-9+/]{27}=|\{SSHA\}[A-Za-z0-9+/]{28,128}={0,2})$/i,
  verify(hash, password) {
    const stored = Buffer.from(hash.slice(hash.indexOf('}') + 1), 'base64');
    const actual = createHash('sha1').update(password).update(stored.subarray(SHA1_BYTES)).digest();
    return areEqual(actual, stored.subarray(0, SHA1_BYTES));
  },
};
