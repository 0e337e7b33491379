import { setTimeout as delay } from 'node:timers/promises';
import { batchesOf, type Database, isIn } from '@rolebook/database';

const RETRY_MS = 60_000;
/** Beyond this many uses in one span, they are saved a span later, and no request waits for that. */
const FEW = 50;
const SPAN_MS = 1000;

interface Column {
  table: string;
  name: string;
  /** The column by which a row is found. */
  key: string;
  /** How far behind it may fall. */
  accuracy: number;
}

/** Keeps a "last used" column up to date, in one write for all that were used meanwhile. */
export class LastUse<Key> {
  private readonly unsaved = new Set<Key>();
  private nextSave?: Promise<void>;
  private span = { end: 0, uses: 0 };

  constructor(
    private readonly database: Database,
    private readonly column: Column,
  ) {}

  static ofSecrets(database: Database, table: string): LastUse<string> {
    return new LastUse(database, {
      table,
      name: 'last_used_at',
      key: 'secret_hash',
      accuracy: 60_000,
    });
  }

  /**
   * Records a use if the stored time is out of date. Otherwise it returns undefined, without a
   * promise.
   */
  note(key: Key, stored: number | null): Promise<void> | undefined {
    const now = Date.now();
    if (now - (stored ?? 0) <= this.column.accuracy || this.unsaved.has(key)) return undefined;
    this.unsaved.add(key);
    if (now >= this.span.end) this.span = { end: now + SPAN_MS, uses: 0 };
    const isCrowded = ++this.span.uses > FEW || this.unsaved.size > FEW;
    this.nextSave ??= this.database.bookkeep(this.save(isCrowded ? SPAN_MS : 0));
    return isCrowded ? undefined : this.nextSave;
  }

  private async save(wait: number): Promise<void> {
    if (wait > 0) await delay(wait);
    let taken: Key[] | undefined;
    const take = (): Key[] => {
      if (!taken) this.nextSave = undefined;
      return (taken ??= [...this.unsaved].toSorted((a, b) => (a < b ? -1 : 1)));
    };
    try {
      await this.database.writeScript(() => {
        const { table, name, key } = this.column;
        return [...batchesOf(take())].map((batch) => {
          const [isUsed, ...keys] = isIn(key, batch);
          return [`UPDATE ${table} SET ${name} = ? WHERE ${isUsed}`, Date.now(), ...keys];
        });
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
