import { argon2 } from './argon2.js';
import { bcrypt, first72Bytes } from './bcrypt.js';
import { md5Crypt, shaCrypt } from './crypt.js';
import { djangoPbkdf2, ldapSha1, ldapSha256, ldapSha512 } from './digests.js';
import { pbkdf2 } from './pbkdf2.js';
import { phpass } from './phpass.js';
import { djangoBcryptSha256, wordPressBcrypt } from './prehashed-bcrypt.js';
import type { Scheme } from './scheme.js';

const SCHEMES = [
  argon2,
  bcrypt,
  first72Bytes,
  md5Crypt,
  shaCrypt,
  djangoPbkdf2,
  ldapSha1,
  ldapSha256,
  ldapSha512,
  phpass,
  wordPressBcrypt,
  djangoBcryptSha256,
  pbkdf2,
];

export function schemeOf(hash: string): Scheme | undefined {
  return SCHEMES.find((scheme) => scheme.pattern.test(hash));
}

export function hasSchemePrefix(hash: string): boolean {
  return SCHEMES.some((scheme) => scheme.prefix.test(hash));
}
