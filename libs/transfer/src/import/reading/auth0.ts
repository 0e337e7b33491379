import { isRecord, type JsonUser, type JsonVendor, unverifiable } from './json-vendor.js';

/** The kinds of hash whose value names its own scheme. */
const SELF_DESCRIBING = ['argon2', 'bcrypt', 'ldap', 'pbkdf2'];

export const AUTH0: JsonVendor = {
  name: 'Auth0',
  marks: ['app_metadata', 'custom_password_hash', 'connection', 'identities'],
  flatten({ custom_password_hash: custom, ...user }) {
    const roles = isRecord(user.app_metadata) ? user.app_metadata.roles : undefined;
    const blocked = isRecord(user.app_metadata) ? user.app_metadata.blocked : undefined;
    return {
      ...(blocked !== undefined && { suspended: blocked }),
      ...(roles !== undefined && { roles }),
      ...user,
      ...(isRecord(custom) && { password_hash: toHash(custom) }),
    };
  },
  fallbackUsername: (user) => user.phone_number ?? user.user_id,
};

function toHash({ algorithm, hash, salt }: JsonUser): unknown {
  return SELF_DESCRIBING.includes(String(algorithm)) && isRecord(hash) && !salt
    ? hash.value
    : unverifiable(algorithm);
}
