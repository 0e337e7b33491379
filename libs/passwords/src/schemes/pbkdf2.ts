import { pbkdf2Sync } from 'node:crypto';
import { MAX_ITERATIONS } from './digests.js';
import { areEqual, type Scheme } from './scheme.js';

/** A key longer than the digest takes all the iterations again for each further block. */
const MAX_BLOCK_ITERATIONS = 2 * MAX_ITERATIONS;
const DIGEST_BYTES: Record<string, number> = { sha1: 20, sha256: 32, sha512: 64 };

/** The key has 8 to 64 bytes: a shorter one would match wrong passwords too. */
const PATTERN =
  /^\$pbkdf2(?:-(sha1|sha256|sha512))?\$(?:i=)?([1-9]\d{0,9})(?:,l=\d{1,3})?\$([A-Za-z0-9+/.]{2,128})={0,2}\$([A-Za-z0-9+/.]{11,86})={0,2}$/;

interface Parts {
  digest: string;
  iterations: number;
  salt: Buffer;
  key: Buffer;
}

/** A PHC string, or Passlib's form of it, which has no `i=` and writes `.` for `+`. */
export const pbkdf2: Scheme = {
  prefix: /^\$pbkdf2(?:-sha(?:1|256|512))?\$/,
  pattern: PATTERN,
  exceededLimit(hash) {
    const { digest, iterations, key } = parse(hash);
    const blocks = Math.ceil(key.length / (DIGEST_BYTES[digest] ?? 1));
    const limit = Math.min(MAX_ITERATIONS, Math.floor(MAX_BLOCK_ITERATIONS / blocks));
    return iterations > limit ? `PBKDF2 with ${limit} iterations` : undefined;
  },
  verify(hash, password) {
    const { digest, iterations, salt, key } = parse(hash);
    return areEqual(pbkdf2Sync(password, salt, iterations, key.length, digest), key);
  },
};

function parse(hash: string): Parts {
  const [, digest = 'sha1', iterations, salt = '', key = ''] = PATTERN.exec(hash) ?? [];
  return { digest, iterations: Number(iterations), salt: decode(salt), key: decode(key) };
}

function decode(base64: string): Buffer {
  return Buffer.from(base64.replaceAll('.', '+'), 'base64');
}
