import { createHash, createHmac } from 'node:crypto';
import { bcrypt } from './bcrypt.js';
import type { Scheme } from './scheme.js';

export const wordPressBcrypt = createScheme(/^\$wp(?=\$)/, (password) =>
  createHmac('sha384', 'wp-sha384').update(password).digest('base64'),
);

export const djangoBcryptSha256 = createScheme(/^bcrypt_sha256\$/, (password) =>
  createHash('sha256').update(password).digest('hex'),
);

/** bcrypt over a digest of the password, so that it reads all of a long one. */
function createScheme(prefix: RegExp, prehash: (password: string) => string): Scheme {
  return {
    prefix,
    pattern: new RegExp(prefix.source + bcrypt.pattern.source.slice(1)),
    exceededLimit: (hash) => bcrypt.exceededLimit?.(hash.replace(prefix, '')),
    verify: (hash, password) => bcrypt.verify(hash.replace(prefix, ''), prehash(password)),
  };
}
