import { normalizeArgon2 } from './schemes/argon2.js';
import { hasSchemePrefix, schemeOf } from './schemes/index.js';

/** Each pattern asks for enough that a password chosen by a person does not match it. */
const KINDS: [name: string, pattern: RegExp][] = [
  ['yescrypt', /^\$g?y\$\S{28,}$/],
  ['scrypt', /^(?:\$7\$|\$scrypt\$|\{scrypt(?:@\w+)?\})\S{28,}$/i],
  ["Django's scrypt", /^scrypt\$\S{28,}$/],
  ["Firebase's scrypt", /^\$f(?:irebase-?)?scrypt\$\S{28,}$/],
  ["Django's salted MD5 or SHA-1", /^(?:md5|sha1)\$\w*\$[\da-f]{32,40}$/],
  ["Werkzeug's scrypt or PBKDF2", /^(?:scrypt|pbkdf2):[\w:]+\$\S{28,}$/],
  ["Drupal's SHA-512", /^U?\$S\$\S{28,}$/],
  ['bcrypt $2x$', /^\$2x\$\S{28,}$/],
  ['NT hash', /^\$3\$\S{28,}$/],
  ['SHA-1 crypt', /^\$sha1\$\S{28,}$/],
  ['Sun MD5 crypt', /^\$md5[$,]\S{28,}$/],
  ['DES crypt', /^\{crypt\}[./\w]{13}$/i],
  ['MD5', /^\{S?MD5\}\S{22,}$/i],
  ["LDAP's or Spring's PBKDF2", /^\{pbkdf2[\w@-]*\}\S{28,}$/i],
  ['SASL pass-through', /^\{SASL\}\S/i],
  ['Kerberos pass-through', /^\{(?:KERBEROS\}\S|K5KEY\})/i],
];

function nameUnverifiableKind(hash: string): string | undefined {
  return KINDS.find(([, pattern]) => pattern.test(hash))?.[0];
}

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
