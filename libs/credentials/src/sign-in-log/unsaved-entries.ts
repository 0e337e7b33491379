import { HOUR_MS } from '@rolebook/directory';
import type { Outcome, SignIn } from './sign-in.entity.js';

export interface UnsavedEntry extends Omit<SignIn, 'id'> {
  /** A name that found no enabled user. It may be a password, so it is never stored. */
  typedKey: string | null;
}

/** How many different entries are kept whole between two saves. */
const WHOLE_ENTRIES: Record<Outcome, number> = { succeeded: 5000, failed: 200, refused: 200 };

/** What repeats have in common. */
export function foldKeyOf({ at, count: _count, ...entry }: UnsavedEntry): string {
  return JSON.stringify([Math.floor(at / HOUR_MS), ...Object.values(entry)]);
}

/**
 * Folds entries in bounded memory. Past the bound, an entry loses what its sender can vary, and past
 * twice the bound its user too. It is always counted.
 */
export class UnsavedEntries {
  private readonly byOutcome = new Map<Outcome, Map<string, UnsavedEntry>>();

  add(entry: UnsavedEntry): void {
    const entries = this.byOutcome.get(entry.outcome) ?? new Map<string, UnsavedEntry>();
    this.byOutcome.set(entry.outcome, entries);
    const bound = WHOLE_ENTRIES[entry.outcome];
    let kept = entry;
    if (entries.size >= bound && !entries.has(foldKeyOf(kept)))
      kept = { ...kept, typedKey: null, address: null, userAgent: null, redirectUri: null };
    if (entries.size >= 2 * bound && !entries.has(foldKeyOf(kept)))
      kept = { ...kept, userId: null, username: null };
    const key = foldKeyOf(kept);
    const { at = 0, count = 0 } = entries.get(key) ?? {};
    entries.set(key, { ...kept, at: Math.max(at, kept.at), count: count + kept.count });
  }

  takeAll(): UnsavedEntry[] {
    const all = [...this.byOutcome.values()].flatMap((entries) => [...entries.values()]);
    this.byOutcome.clear();
    return all;
  }
}
