import type { Piscina } from 'piscina';
import type { CryptTask } from './crypt.worker.js';
import type { Scheme } from './scheme.js';
import { parseRounds } from './sha-crypt.js';

const MAX_ROUNDS = 700_000;

export const md5Crypt: Scheme = {
  pattern: /^\$(?:1|apr1)\$[./A-Za-z0-9]{1,8}\$[./A-Za-z0-9]{22}$/,
  verify: verifyInThread,
};

export const shaCrypt: Scheme = {
  pattern:
    /^\$(?:5\$(?:rounds=\d+\$)?[./A-Za-z0-9]{1,16}\$[./A-Za-z0-9]{43}|6\$(?:rounds=\d+\$)?[./A-Za-z0-9]{1,16}\$[./A-Za-z0-9]{86})$/,
  exceededLimit: (hash) =>
    parseRounds(hash) > MAX_ROUNDS ? `SHA-crypt with ${MAX_ROUNDS} rounds` : undefined,
  verify: verifyInThread,
};

let pool: Promise<Piscina<CryptTask, boolean>> | undefined;

/** These schemes run in JavaScript. Their threads exist only while someone needs them. */
async function verifyInThread(hash: string, password: string): Promise<boolean> {
  pool ??= import('piscina').then(
    ({ Piscina: Pool }) =>
      new Pool({
        filename: new URL('./crypt.worker.js', import.meta.url).href,
        minThreads: 0,
        idleTimeout: 5000,
      }),
  );
  return (await pool).run({ hash, password });
}
