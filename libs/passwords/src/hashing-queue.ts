import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import PQueue from 'p-queue';

const SLOTS = Math.min(3, Math.max(1, availableParallelism() - 1));
/** At least two, so that guesses at one hash leave a slot for all the others. */
export const IMPORTED_SLOTS = Math.max(2, SLOTS);

const MAX_WAITING = 256;
const MAX_WAITING_PER_HASH = 32;
const MAX_WAIT_MS = 3000;
const REFUSAL_DELAY_MS = 500;

export const HASHING_TEXTS = {
  'hashing-overloaded': 'Too many passwords are waiting to be checked.',
} as const;

export class HashingOverloaded extends Error {
  constructor() {
    super(HASHING_TEXTS['hashing-overloaded']);
  }
}

/** Keeps hashing from taking the core, and the pool thread, that everything else needs. */
@Injectable()
export class HashingQueue {
  private readonly own = new PQueue({ concurrency: SLOTS });
  private readonly imported = new PQueue({ concurrency: IMPORTED_SLOTS });
  /** The checks of each imported hash. Only the first in a line is in the `imported` queue. */
  private readonly lines = new Map<string, PQueue>();

  get waiting(): number {
    return this.own.size + this.importedWaiting;
  }

  /** For callers that have signed in. */
  run<T>(work: () => Promise<T>): Promise<T> {
    return this.own.add(work);
  }

  /** For work that anyone can ask for: it is dropped rather than kept waiting. */
  runOrShed<T>(work: () => Promise<T>, waitingSince: number): Promise<T> {
    if (this.own.size >= MAX_WAITING) return shed();
    return this.own.add(unlessLate(work, waitingSince));
  }

  /** An imported hash may take seconds to check, so it waits apart and gets one slot at most. */
  runImportedOrShed<T>(hash: string, work: () => Promise<T>, waitingSince: number): Promise<T> {
    const ahead = this.lines.get(hash)?.size ?? 0;
    if (ahead >= MAX_WAITING_PER_HASH || this.importedWaiting >= MAX_WAITING) return shed();
    // The check ahead may take far longer than the wait that is allowed, so a timer ends it.
    const waiting = new AbortController();
    const timer = setTimeout(
      () => waiting.abort(new HashingOverloaded()),
      Math.max(0, waitingSince + MAX_WAIT_MS - Date.now()),
    );
    const { signal } = waiting;
    const start = (): Promise<T> => {
      clearTimeout(timer);
      return unlessLate(work, waitingSince)();
    };
    return this.openLine(hash).add(() => this.imported.add(start, { signal }), { signal });
  }

  private get importedWaiting(): number {
    return [...this.lines.values()].reduce((sum, line) => sum + line.size, this.imported.size);
  }

  private openLine(hash: string): PQueue {
    let line = this.lines.get(hash);
    if (!line) {
      line = new PQueue({ concurrency: 1 }).once('idle', () => this.lines.delete(hash));
      this.lines.set(hash, line);
    }
    return line;
  }
}

function unlessLate<T>(work: () => Promise<T>, waitingSince: number): () => Promise<T> {
  return () => {
    if (Date.now() - waitingSince > MAX_WAIT_MS) throw new HashingOverloaded();
    return work();
  };
}

/** An instant refusal would let a flood spin the event loop instead. */
async function shed(): Promise<never> {
  await delay(REFUSAL_DELAY_MS);
  throw new HashingOverloaded();
}
