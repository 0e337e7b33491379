import { batchesOf, type Database } from '@rolebook/database';
import { type EntityManager, In } from 'typeorm';

const RETRY_MS = 60_000;

interface Column<Key> {
  /** How far behind it may fall. */
  accuracy: number;
  update(manager: EntityManager, keys: Key[], now: number): Promise<unknown>;
}

/** Keeps a "last used" column up to date, in one write for all that were used meanwhile. */
export class LastUse<Key> {
  private readonly unsaved = new Set<Key>();
  private nextSave?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly column: Column<Key>,
  ) {}

  static ofSecrets(
    database: Database,
    entity: new () => { secretHash: string; lastUsedAt: number | null },
  ): LastUse<string> {
    return new LastUse(database, {
      accuracy: 60_000,
      update: (manager, hashes, now) =>
        manager.update(entity, { secretHash: In(hashes) }, { lastUsedAt: now }),
    });
  }

  /**
   * Records a use if the stored time is out of date. Otherwise it returns undefined, without a
   * promise.
   */
  note(key: Key, stored: number | null): Promise<void> | undefined {
    if (Date.now() - (stored ?? 0) <= this.column.accuracy || this.unsaved.has(key))
      return undefined;
    this.unsaved.add(key);
    return (this.nextSave ??= this.database.bookkeep(this.save()));
  }

  private async save(): Promise<void> {
    let taken: Key[] | undefined;
    const take = (): Key[] => {
      if (!taken) this.nextSave = undefined;
      return (taken ??= [...this.unsaved]);
    };
    try {
      await this.database.writeAside(async ({ manager, now }) => {
        for (const batch of batchesOf(take())) {
          await this.column.update(manager, batch, now);
        }
      });
      for (const key of take()) this.unsaved.delete(key);
    } catch (error) {
      // While the database takes no writes, each is tried once a minute and holds up no request.
      const failed = take();
      setTimeout(() => failed.forEach((key) => this.unsaved.delete(key)), RETRY_MS).unref();
      throw error;
    }
  }
}
