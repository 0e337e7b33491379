import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Lane } from '../lane.js';
import type { Statement } from '../sql.js';
import type { Channel, Outcome } from './connection.js';

export interface Setup {
  path: string;
  lane: Lane;
}
export type Request =
  [sql: string, parameters: unknown[]] | { script: readonly Statement[] } | 'close';

/**
 * A connection in a worker thread. The SQLite driver is synchronous, so a scan, a wait for a lock
 * or a flush to disk on the main thread would stall every request.
 */
export class ThreadedConnection implements Channel {
  /** The worker answers in the order of asking. */
  private readonly waiting: ((outcome: Outcome) => void)[] = [];

  private constructor(private readonly worker: Worker) {
    worker.on('message', (outcome: Outcome) => this.waiting.shift()?.(outcome));
  }

  static async open(setup: Setup): Promise<ThreadedConnection> {
    const worker = new Worker(new URL('./connection.worker.js', import.meta.url), {
      workerData: setup,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    await once(worker, 'message');
    return new ThreadedConnection(worker);
  }

  run(sql: string, parameters: unknown[]): Promise<Outcome> {
    return this.ask([sql, parameters]);
  }

  transact(script: readonly Statement[]): Promise<Outcome> {
    return this.ask({ script });
  }

  async close(): Promise<void> {
    this.send('close');
    await once(this.worker, 'exit');
  }

  private ask(request: Request): Promise<Outcome> {
    return new Promise((resolve) => {
      this.send(request);
      this.waiting.push(resolve);
    });
  }

  private send(request: Request): void {
    this.worker.postMessage(request);
  }
}
