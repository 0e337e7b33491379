import { normalizeArgon2 } from './schemes/argon2.js';
import { hasSchemePrefix, schemeOf } from './schemes/index.js';
import { nameUnverifiableKind } from './unverifiable-kinds.js';

export type ImportedHash =
  | { kind: 'hash'; hash: string }
  | { kind: 'plain'; password: string }
  | { kind: 'too-costly'; limit: string }
  /** `name` is set for a kind that is recognised but cannot be verified. */
  | { kind: 'unknown'; looksLikeHash: boolean; name?: string };

/** What Spring Security and Django put in front of a hash that names its own scheme. */
const FRAMEWORK_PREFIX =
  /^(?:\{bcrypt\}|\{argon2(?:@\w+)?\}|\{crypt\}|bcrypt\$|argon2)(?=\$)|^\{ldap\}(?=\{)/i;
const PLAIN_TEXT_PREFIX = '{noop}';
/** Stored as a plain password, such a value would let in whoever has seen the old table. */
const HASH_LAYOUT = /^(?:\$[\w-]{1,20}\$|\{[\w@-]{3,30}\}|\w{3,20}\$\w*\$)\S{28,}$/;

/** Reads a password as another system stored it. */
export function readImportedHash(text: string): ImportedHash {
  if (text.startsWith(PLAIN_TEXT_PREFIX)) {
    return { kind: 'plain', password: text.slice(PLAIN_TEXT_PREFIX.length) };
  }
  const hash = normalizeArgon2(unwrap(text));
  const scheme = schemeOf(hash);
  if (!scheme) {
    const name = nameUnverifiableKind(hash);
    return { kind: 'unknown', looksLikeHash: name !== undefined || HASH_LAYOUT.test(hash), name };
  }
  const limit = scheme.exceededLimit?.(hash);
  return limit ? { kind: 'too-costly', limit } : { kind: 'hash', hash };
}

/** Judges the kind alone: this hash of it may still be damaged or too costly. */
export function isVerifiableKind(hash: string): boolean {
  return hash.startsWith(PLAIN_TEXT_PREFIX) || hasSchemePrefix(unwrap(hash));
}

function unwrap(text: string): string {
  return text.trim().replace(FRAMEWORK_PREFIX, '');
}
