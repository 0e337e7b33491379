import { hashWithArgon2idSync, isCurrentArgon2id } from './schemes/argon2.js';
import { schemeOf } from './schemes/index.js';
import { listSpellings } from './spellings.js';

export interface VerifyTask {
  hash: string;
  password: string;
}

export default function verify({ hash, password }: VerifyTask): boolean {
  for (const spelling of listSpellings(password)) {
    if (schemeOf(hash)?.verify(hash, spelling)) return true;
    // Not left to the other queue: were it shed there, a wrong guess would go uncounted.
    if (!isCurrentArgon2id(hash)) hashWithArgon2idSync('');
  }
  return false;
}
