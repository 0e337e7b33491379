import { compareSync } from 'bcrypt';
import { normalize } from '../spellings.js';
import { argon2, hashWithArgon2id } from './argon2.js';
import type { Scheme } from './scheme.js';

const MAX_COST = 14;
const BYTES_READ = 72;
const FIRST_72 = '{first72}';

export const bcrypt: Scheme = {
  prefix: /^\$2[aby]\$/,
  pattern: /^\$2[aby]\$(?:0[4-9]|[1-9]\d)\$[./A-Za-z0-9]{53}$/,
  exceededLimit: (hash) =>
    Number(hash.slice(4, 6)) > MAX_COST ? `bcrypt with cost ${MAX_COST}` : undefined,
  // The three variants are one algorithm, but the library refuses $2y$.
  verify: (hash, password) => compareSync(cut(password), `$2b${hash.slice(3)}`),
};

/**
 * Argon2id over the 72 bytes that bcrypt read. The old hash proves nothing about the rest of a
 * longer password, so hashing all of it would make one typing mistake there the new password.
 */
export const first72Bytes: Scheme = {
  prefix: /^\{first72\}/,
  pattern: new RegExp(`^\\{first72\\}${argon2.pattern.source.slice(1)}`),
  exceededLimit: argon2.exceededLimit,
  verify: (hash, password) => argon2.verify(unwrapFirst72(hash), cutAsText(password)),
};

export function isCutShortByBcrypt(hash: string, password: string): boolean {
  return bcrypt.pattern.test(hash) && Buffer.byteLength(password) >= BYTES_READ;
}

export function isFirst72Hash(hash: string): boolean {
  return hash.startsWith(FIRST_72);
}

export function unwrapFirst72(hash: string): string {
  return hash.slice(FIRST_72.length);
}

export async function hashFirst72Bytes(password: string): Promise<string> {
  return FIRST_72 + (await hashWithArgon2id(cutAsText(normalize(password))));
}

/** The cut may fall inside a character, and the Argon2 library takes only whole text. */
export function cutAsText(password: string): string {
  return cut(password).toString('hex');
}

function cut(password: string): Buffer {
  return Buffer.from(password).subarray(0, BYTES_READ);
}
