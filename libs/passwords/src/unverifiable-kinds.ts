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

export function nameUnverifiableKind(hash: string): string | undefined {
  return KINDS.find(([, pattern]) => pattern.test(hash))?.[0];
}
