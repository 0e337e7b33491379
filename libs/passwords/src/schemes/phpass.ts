import { hash as digest } from 'node:crypto';
import { areEqual, type Scheme } from './scheme.js';
import { ALPHABET, encodeCrypt64 } from './sha-crypt.js';

const MAX_ROUNDS = 2 ** 19;
/** The digest's bytes as they are encoded. */
const ORDER = [2, 1, 0, 5, 4, 3, 8, 7, 6, 11, 10, 9, 14, 13, 12, 15];

/** The portable hashes of WordPress before 6.8 (`$P$`) and of phpBB (`$H$`). */
export const phpass: Scheme = {
  prefix: /^\$[PH]\$/,
  pattern: /^\$[PH]\$[5-9A-S][./A-Za-z0-9]{30}$/,
  exceededLimit: (hash) =>
    parseRounds(hash) > MAX_ROUNDS ? `phpass with ${MAX_ROUNDS} rounds` : undefined,
  verify(hash, password) {
    const key = Buffer.from(password);
    let sum = digest('md5', hash.slice(4, 12) + password, 'buffer');
    for (let left = parseRounds(hash); left > 0; left--) {
      sum = digest('md5', Buffer.concat([sum, key]), 'buffer');
    }
    const checksum = encodeCrypt64(Buffer.from(ORDER.map((index) => sum.readUInt8(index))));
    return areEqual(Buffer.from(checksum), Buffer.from(hash.slice(12)));
  },
};

function parseRounds(hash: string): number {
  return 2 ** ALPHABET.indexOf(hash.charAt(3));
}
