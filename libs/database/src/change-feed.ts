import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from './database.js';
import type { Commit, Touched } from './recent-changes.entity.js';

const SELECT_NEWS = `
  SELECT stamp, CASE WHEN stamp <> ? THEN history END AS history FROM recent_changes WHERE id = 1`;

/** Follows what the commits of all instances touch, for those who keep answers in memory. */
export class ChangeFeed {
  private stamp = '';
  private running?: Promise<void>;
  private next?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly onChange: (touched: Touched) => void,
  ) {}

  /**
   * Resolves once every commit from before the call has been reported. Callers share one read,
   * which starts after the last of them has come.
   */
  catchUp(): Promise<void> {
    return (this.next ??= this.readInTurn());
  }

  private async readInTurn(): Promise<void> {
    try {
      await this.running;
      await nextTurn();
    } finally {
      this.next = undefined;
    }
    await (this.running = this.read().finally(() => (this.running = undefined)));
  }

  private async read(): Promise<void> {
    const [{ stamp, history }] = await this.database.reader.query<
      [{ stamp: string; history: string | null }]
    >(SELECT_NEWS, [this.stamp]);
    if (history === null) return;
    const commits: Commit[] = JSON.parse(history);
    const oldest = commits.findIndex(([replaced]) => replaced === this.stamp);
    if (oldest < 0) this.onChange('everything');
    for (const [, touched] of commits.slice(0, oldest + 1)) this.onChange(touched);
    this.stamp = stamp;
  }
}
