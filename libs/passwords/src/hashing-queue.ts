import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import PQueue from 'p-queue';

const MAX_WAITING = 256;
const MAX_WAIT_MS = 3000;
const REFUSAL_DELAY_MS = 500;

export class HashingOverloaded extends Error {
  constructor() {
    super('Too many passwords are waiting to be checked.');
  }
}

/** Keeps hashing from taking the core, and the pool thread, that everything else needs. */
@Injectable()
export class HashingQueue {
  private readonly queue = new PQueue({
    concurrency: Math.min(3, Math.max(1, availableParallelism() - 1)),
  });

  get waiting(): number {
    return this.queue.size;
  }

  /** For callers that have signed in. */
  run<T>(work: () => Promise<T>): Promise<T> {
    return this.queue.add(work);
  }

  /** For work that anyone can ask for: it is dropped rather than kept waiting. */
  async runOrShed<T>(work: () => Promise<T>, waitingSince: number): Promise<T> {
    if (this.queue.size >= MAX_WAITING) {
      // An instant refusal would let a flood spin the event loop instead.
      await delay(REFUSAL_DELAY_MS);
      throw new HashingOverloaded();
    }
    return this.queue.add(() => {
      if (Date.now() - waitingSince > MAX_WAIT_MS) throw new HashingOverloaded();
      return work();
    });
  }
}
