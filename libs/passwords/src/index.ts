export { isCommonPassword } from './common-passwords.js';
export { HASHING_TEXTS, HashingOverloaded, HashingQueue } from './hashing-queue.js';
export { isVerifiableKind, readImportedHash } from './imported-hash.js';
export { Passwords } from './passwords.js';
export { PasswordsModule } from './passwords.module.js';
export { digestOf, newSecret } from './secrets.js';
