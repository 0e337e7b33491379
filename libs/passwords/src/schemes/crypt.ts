import { createRequire } from 'node:module';
import { areEqual, type Scheme } from './scheme.js';
import { computeChecksum, parseRounds } from './sha-crypt.js';

const MAX_ROUNDS = 700_000;

// The package's own types describe a default export that it does not have.
const apacheMd5: (password: string, salt: string) => string = createRequire(import.meta.url)(
  'apache-md5',
);

// A salt is any printable ASCII but `$` and `:`, which end it.
export const md5Crypt: Scheme = {
  prefix: /^\$(?:1|apr1)\$/,
  pattern: /^\$(?:1|apr1)\$[ -#%-9;-~]{0,8}\$[./A-Za-z0-9]{22}$/,
  verify(hash, password) {
    // The package takes each character for a byte.
    const bytes = Buffer.from(password).toString('latin1');
    return areEqual(Buffer.from(apacheMd5(bytes, hash)), Buffer.from(hash));
  },
};

export const shaCrypt: Scheme = {
  prefix: /^\$[56]\$/,
  pattern:
    /^\$(?:5\$(?:rounds=\d+\$|(?!rounds=))[ -#%-9;-~]{0,16}\$[./A-Za-z0-9]{43}|6\$(?:rounds=\d+\$|(?!rounds=))[ -#%-9;-~]{0,16}\$[./A-Za-z0-9]{86})$/,
  exceededLimit: (hash) =>
    parseRounds(hash) > MAX_ROUNDS ? `SHA-crypt with ${MAX_ROUNDS} rounds` : undefined,
  verify(hash, password) {
    const checksum = hash.slice(hash.lastIndexOf('$') + 1);
    return areEqual(Buffer.from(computeChecksum(hash, password)), Buffer.from(checksum));
  },
};
