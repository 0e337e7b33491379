import { batchesOf, type Database } from '@rolebook/database';
import { In } from 'typeorm';

const ACCURACY_MS = 60_000;

/** Keeps a "last used" column accurate to a minute, in one write for all that were used meanwhile. */
export class LastUse {
  private readonly unsaved = new Set<string>();
  private nextSave?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly entity: new () => { secretHash: string; lastUsedAt: number | null },
  ) {}

  /** Nothing, unless the stored time is out of date. */
  note(secretHash: string, stored: number | null): Promise<void> | undefined {
    if (Date.now() - (stored ?? 0) <= ACCURACY_MS || this.unsaved.has(secretHash)) return undefined;
    this.unsaved.add(secretHash);
    return (this.nextSave ??= this.database.bookkeep(this.save()));
  }

  private async save(): Promise<void> {
    let taken: string[] | undefined;
    const take = (): string[] => {
      if (!taken) this.nextSave = undefined;
      return (taken ??= [...this.unsaved]);
    };
    try {
      await this.database.writeAside(async ({ manager, now }) => {
        for (const batch of batchesOf(take())) {
          await manager.update(this.entity, { secretHash: In(batch) }, { lastUsedAt: now });
        }
      });
      for (const secretHash of take()) this.unsaved.delete(secretHash);
    } catch (error) {
      // While the database takes no writes, each is tried once a minute and holds up no request.
      const failed = take();
      setTimeout(
        () => failed.forEach((secretHash) => this.unsaved.delete(secretHash)),
        ACCURACY_MS,
      ).unref();
      throw error;
    }
  }
}
