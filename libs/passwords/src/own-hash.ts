import { hasOwnCost, hashWithArgon2id, verifyArgon2 } from './schemes/argon2.js';
import { cutAsText, isFirst72Hash, unwrapFirst72 } from './schemes/bcrypt.js';
import { isTooLong, listSpellings } from './spellings.js';

/** Whether the hash is like those made here, and so is known to be quick to check. */
export function isOwnHash(hash: string): boolean {
  return hasOwnCost(isFirst72Hash(hash) ? unwrapFirst72(hash) : hash);
}

export async function verifyOwnHash(hash: string, password: string): Promise<boolean> {
  for (const spelling of listSpellings(password)) {
    const isMatch = isFirst72Hash(hash)
      ? await verifyArgon2(unwrapFirst72(hash), cutAsText(spelling))
      : await verifyArgon2(hash, spelling);
    if (isMatch) return true;
  }
  return false;
}

/** Refuses in the time that {@link verifyOwnHash} would take. */
export async function verifyDecoy(password: string): Promise<false> {
  const count = isTooLong(password) ? 1 : listSpellings(password).length;
  for (let done = 0; done < count; done++) await hashWithArgon2id('');
  return false;
}
