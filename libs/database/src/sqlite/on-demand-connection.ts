import type { Channel, Outcome } from './connection.js';

/** Opens at the first statement and closes when idle, since a thread takes about 10 MB. */
export class OnDemandConnection implements Channel {
  private channel?: Promise<Channel>;
  private closing?: Promise<unknown>;
  private timer?: NodeJS.Timeout;
  private running = 0;
  /** Closing would end the transaction, however long its next statement is in coming. */
  private isInTransaction = false;

  constructor(
    private readonly open: () => Promise<Channel>,
    private readonly idleMilliseconds: number,
  ) {}

  async run(sql: string, parameters: unknown[]): Promise<Outcome> {
    clearTimeout(this.timer);
    if (sql.startsWith('BEGIN')) this.isInTransaction = true;
    if (sql === 'COMMIT' || sql === 'ROLLBACK') this.isInTransaction = false;
    const opening = (this.channel ??= this.open());
    this.running++;
    const outcome = await opening.then(
      (channel) => channel.run(sql, parameters),
      (error: unknown) => this.failToOpen(error),
    );
    if (--this.running === 0 && !this.isInTransaction) {
      this.timer = setTimeout(() => void this.close(), this.idleMilliseconds).unref();
    }
    return outcome;
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    const closed = this.channel?.then((channel) => channel.close());
    this.channel = undefined;
    await (this.closing = Promise.allSettled([this.closing, closed]));
  }

  /** The next statement tries again. */
  private failToOpen(error: unknown): Outcome {
    this.channel = undefined;
    return { error: { code: 'SQLITE_CANTOPEN', message: String(error) } };
  }
}
