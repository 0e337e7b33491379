import { hash as digest } from 'node:crypto';

// Ulrich Drepper's SHA-crypt, implemented here on node:crypto for want of a library: `unixcrypt`
// is wrong when a password's length is a multiple of the digest's, `crypt3` must be compiled,
// and `sha512-crypt-ts` and `sha512crypt-node` are for $6$ only.

const DEFAULT_ROUNDS = 5000;
const MIN_ROUNDS = 1000;
export const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const NOTHING = Buffer.alloc(0);

/** `order` lists the digest's bytes as they are encoded. */
const SHA_256 = {
  algorithm: 'sha256',
  order: [
    0, 10, 20, 21, 1, 11, 12, 22, 2, 3, 13, 23, 24, 4, 14, 15, 25, 5, 6, 16, 26, 27, 7, 17, 18, 28,
    8, 9, 19, 29, 31, 30,
  ],
};
const SHA_512 = {
  algorithm: 'sha512',
  order: [
    0, 21, 42, 22, 43, 1, 44, 2, 23, 3, 24, 45, 25, 46, 4, 47, 5, 26, 6, 27, 48, 28, 49, 7, 50, 8,
    29, 9, 30, 51, 31, 52, 10, 53, 11, 32, 12, 33, 54, 34, 55, 13, 56, 14, 35, 15, 36, 57, 37, 58,
    16, 59, 17, 38, 18, 39, 60, 40, 61, 19, 62, 20, 41, 63,
  ],
};

export function parseRounds(hash: string): number {
  return Math.max(MIN_ROUNDS, Number(/\$rounds=(\d+)/.exec(hash)?.[1] ?? DEFAULT_ROUNDS));
}

/** What a `$5$` or `$6$` hash ends with, if it was made from this password. */
export function computeChecksum(hash: string, password: string): string {
  const { algorithm, order } = hash.startsWith('$5$') ? SHA_256 : SHA_512;
  const salt = Buffer.from(hash.split('$').at(-2) ?? '');
  const result = stretch(algorithm, Buffer.from(password), salt, parseRounds(hash));
  return encodeCrypt64(Buffer.from(order.map((index) => result.readUInt8(index))));
}

/** The letters are the specification's. */
function stretch(algorithm: string, key: Buffer, salt: Buffer, rounds: number): Buffer {
  const sum = (...parts: Buffer[]): Buffer => digest(algorithm, Buffer.concat(parts), 'buffer');
  const b = sum(key, salt, key);
  const lengthBits: Buffer[] = [];
  for (let bits = key.length; bits > 0; bits >>= 1) lengthBits.push(bits & 1 ? b : key);
  const a = sum(key, salt, Buffer.alloc(key.length, b), ...lengthBits);
  const p = Buffer.alloc(key.length, sum(repeat(key, key.length)));
  const s = Buffer.alloc(salt.length, sum(repeat(salt, 16 + a.readUInt8(0))));

  let c = a;
  for (let round = 0; round < rounds; round++) {
    c = sum(round % 2 ? p : c, round % 3 ? s : NOTHING, round % 7 ? p : NOTHING, round % 2 ? c : p);
  }
  return c;
}

function repeat(bytes: Buffer, count: number): Buffer {
  return Buffer.alloc(bytes.length * count, bytes);
}

/** Unlike Base64, it writes each group of three bytes from the lowest bits up. */
export function encodeCrypt64(bytes: Buffer): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 3) {
    const size = Math.min(3, bytes.length - start);
    const group = bytes.readUIntBE(start, size);
    for (let digit = 0; digit <= size; digit++) text += ALPHABET[(group >> (6 * digit)) & 63];
  }
  return text;
}
