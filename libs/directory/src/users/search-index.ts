import { Injectable } from '@nestjs/common';
import { type Condition, Database } from '@rolebook/database';
import { LRUCache } from 'lru-cache';

const TRIGRAMS_ASKED = 5;
const SAMPLE_SIZE = 1000;
const SAMPLE_LIFE_MS = 60_000;

/** Users from all over the table, one index step each. */
const SELECT_SAMPLE = `
  WITH RECURSIVE steps (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM steps LIMIT ${SAMPLE_SIZE})
  SELECT search_text AS text FROM users
  WHERE id IN (SELECT 1 + n * (SELECT MAX(id) FROM users) / ${SAMPLE_SIZE} FROM steps)`;

/**
 * SQLite's trigram index of the users, which narrows a search down to a few candidates. Asking for
 * a trigram costs as much as it is common, and "com" is in nearly every email; so only the rarest
 * are asked for, going by a sample. A stale sample makes a search slower, never wrong.
 */
@Injectable()
export class SearchIndex {
  private readonly samples = new LRUCache<'users', Map<string, number>>({
    max: 1,
    ttl: SAMPLE_LIFE_MS,
    fetchMethod: () => this.countTrigrams(),
  });

  constructor(private readonly database: Database) {}

  /** A condition on the table `user_search`. Undefined if the index cannot help. */
  async matching(text: string): Promise<Condition | undefined> {
    const trigrams = trigramsOf(text);
    if (this.database.dialect !== 'sqlite' || trigrams.length === 0) return undefined;
    const counts = await this.samples.forceFetch('users');
    const asked = rarest(trigrams, counts).map((trigram) => `"${trigram.replaceAll('"', '""')}"`);
    return ['user_search MATCH ?', asked.join(' AND ')];
  }

  private async countTrigrams(): Promise<Map<string, number>> {
    const counts = new Map<string, number>();
    for (const { text } of await this.database.scanner.query<{ text: string }[]>(SELECT_SAMPLE)) {
      for (const trigram of trigramsOf(text)) counts.set(trigram, (counts.get(trigram) ?? 0) + 1);
    }
    return counts;
  }
}

function trigramsOf(text: string): string[] {
  const characters = Array.from(text);
  return [
    ...new Set(characters.slice(2).map((last, n) => `${characters[n]}${characters[n + 1]}${last}`)),
  ];
}

/**
 * Picks the rarest trigrams. Very common ones are left out, since they would cost more than they
 * narrow.
 */
function rarest(trigrams: string[], counts: Map<string, number>): string[] {
  const countOf = (trigram: string): number => counts.get(trigram) ?? 0;
  return trigrams
    .toSorted((a, b) => countOf(a) - countOf(b))
    .filter((trigram, n) => n === 0 || (n < TRIGRAMS_ASKED && countOf(trigram) < SAMPLE_SIZE / 2));
}
