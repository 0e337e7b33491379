import type { Piscina } from 'piscina';
import { IMPORTED_SLOTS } from './hashing-queue.js';
import type { VerifyTask } from './verify.worker.js';

let pool: Promise<Piscina<VerifyTask, boolean>> | undefined;

/**
 * A check that takes seconds must not hold one of libuv's four threads, which Argon2id needs.
 * These threads exist only while someone needs them, and give way when the cores are busy.
 */
export async function verifyInThread(hash: string, password: string): Promise<boolean> {
  pool ??= import('piscina').then(
    ({ Piscina: Pool }) =>
      new Pool({
        filename: new URL('./verify.worker.js', import.meta.url).href,
        minThreads: 0,
        maxThreads: IMPORTED_SLOTS,
        idleTimeout: 5000,
        // Windows takes a thread priority, where -1 is "below normal".
        niceIncrement: process.platform === 'win32' ? -1 : 5,
      }),
  );
  return (await pool).run({ hash, password });
}
