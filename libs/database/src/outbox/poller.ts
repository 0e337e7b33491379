import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { Logger } from '@nestjs/common';

const POLL_MS = 1000;
/** What a message that is under way gets to finish at a shutdown. */
const GRACE_MS = 1000;

/** Empties an outbox in the background. */
export class Poller {
  private readonly logger = new Logger(Poller.name);
  private readonly cutOff = new AbortController();
  private readonly running = new Map<string, Promise<void>>();
  private timer?: NodeJS.Timeout;

  /** It aborts what is still being sent at the end of a shutdown. */
  get signal(): AbortSignal {
    return this.cutOff.signal;
  }

  get isStarted(): boolean {
    return this.timer !== undefined;
  }

  start(poll: () => void): void {
    setMaxListeners(0, this.signal);
    this.timer = setInterval(poll, POLL_MS);
  }

  /** Begins a job, unless the last one of that name is still running. Jobs do not wait for each other. */
  run(name: string, work: () => Promise<void>): void {
    if (this.running.has(name)) return;
    const job = work()
      .catch((error: unknown) => this.logger.warn(`${name} was put off: ${String(error)}`))
      .finally(() => this.running.delete(name));
    this.running.set(name, job);
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await Promise.race([
      Promise.all(this.running.values()),
      delay(GRACE_MS, undefined, { ref: false }),
    ]);
    this.cutOff.abort();
    await Promise.all(this.running.values());
  }
}
