import { createRequire } from 'node:module';
import { areEqual } from './scheme.js';
import { computeChecksum } from './sha-crypt.js';

export interface CryptTask {
  hash: string;
  password: string;
}

// The package's own types describe a default export that it does not have.
const md5Crypt: (password: string, salt: string) => string = createRequire(import.meta.url)(
  'apache-md5',
);

export default function verify({ hash, password }: CryptTask): boolean {
  if (/^\$[56]\$/.test(hash)) {
    const checksum = hash.slice(hash.lastIndexOf('$') + 1);
    return areEqual(Buffer.from(computeChecksum(hash, password)), Buffer.from(checksum));
  }
  // It takes each character for a byte.
  const bytes = Buffer.from(password).toString('latin1');
  return areEqual(Buffer.from(md5Crypt(bytes, hash)), Buffer.from(hash));
}
