export { isCommonPassword } from './common-passwords.js';
export { HashingOverloaded, HashingQueue } from './hashing-queue.js';
export { isVerifiableKind, readImportedHash } from './imported-hash.js';
export { Passwords } from './passwords.js';
export { PasswordsModule } from './passwords.module.js';
export { digestOf, newSecret } from './secrets.js';
