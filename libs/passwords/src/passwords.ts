import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { HashingQueue } from './hashing-queue.js';
import { isOwnHash, verifyDecoy, verifyOwnHash } from './own-hash.js';
import { hashWithArgon2id, isCurrentArgon2id } from './schemes/argon2.js';
import { hashFirst72Bytes, isCutShortByBcrypt, isFirst72Hash } from './schemes/bcrypt.js';
import { digestOf, newSecret } from './secrets.js';
import { isTooLong, normalize } from './spellings.js';
import { verifyInThread } from './verify-in-thread.js';

@Injectable()
export class Passwords {
  /** From a stored hash to a keyed digest of the password that matched it. */
  private readonly matches = new LRUCache<string, string>({
    // `max` would set aside room for all of them at once.
    maxSize: 50_000,
    sizeCalculation: () => 1,
    ttl: 30 * 60_000,
    ttlResolution: 1000,
    updateAgeOnGet: true,
  });
  private readonly key = newSecret();

  constructor(private readonly queue: HashingQueue) {}

  hash(password: string): Promise<string> {
    return this.queue.run(() => hashWithArgon2id(normalize(password)));
  }

  /** Answers without hashing, if some password has matched this hash lately. */
  recall(hash: string | null, password: string): boolean | undefined {
    const digest = hash === null ? undefined : this.matches.get(hash);
    return digest === undefined ? undefined : digest === this.digest(hash, password);
  }

  /** A refusal costs at least one Argon2id, so its time does not tell whether there was a hash. */
  async verify(hash: string | null, password: string, waitingSince = Date.now()): Promise<boolean> {
    if (this.recall(hash, password)) return true;
    const isMatch = await this.compare(hash, password, waitingSince);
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

  private compare(hash: string | null, password: string, since: number): Promise<boolean> {
    if (hash === null || !isComparable(hash, password)) {
      return this.queue.runOrShed(() => verifyDecoy(password), since);
    }
    return isOwnHash(hash)
      ? this.queue.runOrShed(() => verifyOwnHash(hash, password), since)
      : this.queue.runImportedOrShed(hash, () => verifyInThread(hash, password), since);
  }

  private digest(hash: string | null, password: string): string {
    return digestOf(this.key + hash + password);
  }
}

function isComparable(hash: string, password: string): boolean {
  // Several older schemes ignore what follows a NUL, or a NUL at the end.
  return !isTooLong(password) && (isCurrentArgon2id(hash) || !password.includes('\0'));
}
