import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { HashingQueue } from './hashing-queue.js';
import { hashWithArgon2id, isCurrentArgon2id } from './schemes/argon2.js';
import { hashFirst72Bytes, isCutShortByBcrypt, isFirst72Hash } from './schemes/bcrypt.js';
import { schemeOf } from './schemes/index.js';
import { digestOf, newSecret } from './secrets.js';

/** The cost of some imported schemes grows with the square of the length. */
const MAX_PASSWORD_BYTES = 2048;

@Injectable()
export class Passwords {
  /** From a stored hash to a keyed digest of the password that matched it. */
  private readonly matches = new LRUCache<string, string>({
    max: 50_000,
    ttl: 30 * 60_000,
    ttlResolution: 1000,
    updateAgeOnGet: true,
  });
  private readonly key = newSecret();

  constructor(private readonly queue: HashingQueue) {}

  hash(password: string): Promise<string> {
    return this.queue.run(() => hashWithArgon2id(password.normalize()));
  }

  /** Answers without hashing, if some password has matched this hash lately. */
  recall(hash: string | null, password: string): boolean | undefined {
    const digest = hash === null ? undefined : this.matches.get(hash);
    return digest === undefined ? undefined : digest === this.digest(hash, password);
  }

  /** A refusal costs at least one Argon2id, so its time does not tell whether there was a hash. */
  async verify(hash: string | null, password: string, waitingSince = Date.now()): Promise<boolean> {
    if (this.recall(hash, password)) return true;
    const isMatch = await this.queue.runOrShed(() => compare(hash, password), waitingSince);
    if (isMatch && hash !== null) this.matches.set(hash, this.digest(hash, password));
    return isMatch;
  }

  isOutdated(hash: string): boolean {
    return !isCurrentArgon2id(hash) && !isFirst72Hash(hash);
  }

  /** The hash to store in place of an outdated one that the password has just matched. */
  async upgrade(hash: string, password: string): Promise<string> {
    const upgraded = isCutShortByBcrypt(hash, password)
      ? await this.queue.run(() => hashFirst72Bytes(password))
      : await this.hash(password);
    this.matches.set(upgraded, this.digest(upgraded, password));
    return upgraded;
  }

  private digest(hash: string | null, password: string): string {
    return digestOf(this.key + hash + password);
  }
}

async function compare(hash: string | null, password: string): Promise<boolean> {
  // Another system may have hashed the text as it was typed.
  const spellings = new Set([password.normalize(), password]);
  const scheme = hash === null ? undefined : schemeOf(hash);
  const isCurrent = hash !== null && isCurrentArgon2id(hash);
  // Several older schemes ignore what follows a NUL, or a NUL at the end.
  const isComparable =
    Buffer.byteLength(password) <= MAX_PASSWORD_BYTES && (isCurrent || !password.includes('\0'));
  for (const spelling of spellings) {
    if (hash !== null && isComparable && (await scheme?.verify(hash, spelling))) return true;
    if (!isCurrent || !isComparable) await hashWithArgon2id('');
  }
  return false;
}
