import { hash as hashArgon2, hashSync, verify, verifySync } from '@node-rs/argon2';
import type { Scheme } from './scheme.js';

/** OWASP's minimum for Argon2id, which is the library's default algorithm. Memory is in KiB. */
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };
const OWN_PREFIX = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$`;
const MAX_MEMORY = 128 * 1024;
const MAX_MEMORY_PASSES = 1024 * 1024;

const PATTERN =
  /^\$argon2(?:id|i|d)\$v=(?:16|19)\$m=[1-9]\d*,t=[1-9]\d*,p=[1-9]\d?\$[A-Za-z0-9+/]{11,64}\$[A-Za-z0-9+/]{16,86}$/;

export const argon2 = {
  prefix: /^\$argon2(?:id|i|d)\$/,
  pattern: PATTERN,
  exceededLimit(hash: string): string | undefined {
    const { memory, passes } = costOf(hash);
    return memory > MAX_MEMORY || memory * passes > MAX_MEMORY_PASSES
      ? 'Argon2 with 128 MiB, and 1 GiB over all passes'
      : undefined;
  },
  verify(hash: string, password: string): boolean {
    try {
      return verifySync(hash, password);
    } catch {
      // The library throws on a hash whose parameters or Base64 are inconsistent. None matches.
      return false;
    }
  },
} satisfies Scheme;

/** Writes an Argon2 hash as it is stored: `m,t,p` in this order, and no padding. */
export function normalizeArgon2(hash: string): string {
  const [, head, cost = '', tail = ''] =
    /^(\$argon2\w+\$v=\d+\$)((?:[mtp]=\d+,){2}[mtp]=\d+)(\$.*)$/.exec(hash) ?? [];
  if (!head) return hash;
  const rank = (parameter: string): number => 'mtp'.indexOf(parameter.charAt(0));
  const parameters = cost.split(',').toSorted((a, b) => rank(a) - rank(b));
  return head + parameters.join(',') + tail.replace(/={1,2}(?=\$|$)/g, '');
}

/** As `argon2.verify`, but on libuv's pool. */
export function verifyArgon2(hash: string, password: string): Promise<boolean> {
  return verify(hash, password).catch(() => false);
}

export function hashWithArgon2id(password: string): Promise<string> {
  return hashArgon2(password, COST);
}

export function hashWithArgon2idSync(password: string): string {
  return hashSync(password, COST);
}

export function hasOwnCost(hash: string): boolean {
  return hash.startsWith(OWN_PREFIX);
}

export function isCurrentArgon2id(hash: string): boolean {
  const { memory, passes } = costOf(hash);
  return hash.startsWith('$argon2id$v=19$') && memory >= COST.memoryCost && passes >= COST.timeCost;
}

function costOf(hash: string): { memory: number; passes: number } {
  const [, memory, passes] = /\$m=(\d+),t=(\d+)/.exec(hash) ?? [];
  return { memory: Number(memory), passes: Number(passes) };
}
