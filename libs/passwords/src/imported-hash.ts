import { schemeOf } from './schemes/index.js';

export type ImportedHash =
  | { kind: 'hash'; hash: string }
  | { kind: 'plain'; password: string }
  | { kind: 'too-costly'; limit: string }
  | { kind: 'unknown'; looksLikeHash: boolean };

/** What Spring Security and Django put in front of a hash that names its own scheme. */
const FRAMEWORK_PREFIX = /^(?:\{bcrypt\}|\{argon2(?:@\w+)?\}|\{crypt\}|bcrypt\$|argon2)(?=\$)/i;
const PLAIN_TEXT_PREFIX = '{noop}';
/** Stored as a plain password, such a value would let in whoever has seen the old table. */
const HASH_LAYOUT = /^(?:\$[\w-]{1,20}\$|\{[\w@-]{3,30}\}|\w{3,20}\$\w*\$)\S{28,}$/;

/** Reads a password as another system stored it. */
export function readImportedHash(text: string): ImportedHash {
  if (text.startsWith(PLAIN_TEXT_PREFIX)) {
    return { kind: 'plain', password: text.slice(PLAIN_TEXT_PREFIX.length) };
  }
  const hash = text.trim().replace(FRAMEWORK_PREFIX, '');
  const scheme = schemeOf(hash);
  if (!scheme) return { kind: 'unknown', looksLikeHash: HASH_LAYOUT.test(hash) };
  const limit = scheme.exceededLimit?.(hash);
  return limit ? { kind: 'too-costly', limit } : { kind: 'hash', hash };
}
