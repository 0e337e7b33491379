import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { batchesOf, Database, insertMany, Sweep, type Transaction } from '@rolebook/database';
import { LRUCache } from 'lru-cache';
import { In, LessThanOrEqual, Repository } from 'typeorm';
import { FailureTally } from './failure-tally.entity.js';

export type Tally = Omit<FailureTally, 'subject'>;
/** Returns nothing to clear the tally. */
export type TallyChange = (tally: Tally | undefined) => Tally | undefined;

const MAX_SUBJECTS = 100_000;
const MAX_UNSAVED_SUBJECTS = 20_000;

/**
 * Keeps the tallies in the database, which all instances share. A change counts here at once and
 * is saved with others in one transaction, so the limits hold while the database takes no writes.
 */
@Injectable()
export class FailureLedger {
  private readonly unsaved = new LRUCache<string, readonly TallyChange[]>({
    maxSize: MAX_UNSAVED_SUBJECTS,
    sizeCalculation: () => 1,
  });
  private nextSave?: Promise<void>;

  constructor(
    @InjectRepository(FailureTally) private readonly tallies: Repository<FailureTally>,
    private readonly database: Database,
  ) {}

  hasUnsaved(subject: string): boolean {
    return this.unsaved.has(subject);
  }

  async read(subjects: string[]): Promise<(Tally | undefined)[]> {
    // Taken first: a save that commits meanwhile may then count twice, but is never missed.
    const changes = subjects.map((subject) => this.unsaved.get(subject) ?? []);
    const stored = await this.tallies.findBy({ subject: In(subjects) });
    return subjects.map((subject, n) => tallyOf(subject, stored, changes[n] ?? []));
  }

  async change(changes: Record<string, TallyChange>): Promise<void> {
    for (const [subject, change] of Object.entries(changes)) {
      this.unsaved.set(subject, [...(this.unsaved.get(subject) ?? []), change]);
    }
    await this.database.bookkeep((this.nextSave ??= this.save()));
  }

  /** Forgets old tallies and, past the bound, those that would be forgotten first. */
  @Sweep()
  async sweep(): Promise<void> {
    if (this.unsaved.size > 0) await (this.nextSave ??= this.save());
    if (!(await this.database.reader.exists(FailureTally))) return;
    const order = { forgetAt: 'DESC' } as const;
    const scanner = await this.database.scannerOf(FailureTally);
    const [excess] = await scanner.find(FailureTally, {
      order,
      skip: MAX_SUBJECTS,
      take: 1,
    });
    const forgetAt = LessThanOrEqual(Math.max(Date.now(), excess?.forgetAt ?? 0));
    await this.database.write((tx) => tx.manager.delete(FailureTally, { forgetAt }));
  }

  private async save(): Promise<void> {
    let taken: [string, readonly TallyChange[]][] | undefined;
    try {
      await this.database.write(async (tx) => {
        if (!taken) this.nextSave = undefined;
        taken = [...this.unsaved];
        for (const batch of batchesOf(taken)) await apply(tx, batch);
      });
    } finally {
      if (!taken) this.nextSave = undefined;
    }
    for (const [subject, saved] of taken ?? []) {
      const later = this.unsaved.get(subject)?.filter((change) => !saved.includes(change)) ?? [];
      if (later.length > 0) this.unsaved.set(subject, later);
      else this.unsaved.delete(subject);
    }
  }
}

/** How a subject is announced, short since floods touch many. A false match costs one read. */
export function abbreviate(subject: string): string {
  return subject.slice(0, 5);
}

async function apply(tx: Transaction, batch: [string, readonly TallyChange[]][]): Promise<void> {
  const { manager } = tx;
  for (const [subject] of batch) tx.touch(abbreviate(subject));
  const where = { subject: In(batch.map(([subject]) => subject)) };
  const stored = await manager.findBy(FailureTally, where);
  const tallies = batch.flatMap(([subject, changes]) => {
    const tally = tallyOf(subject, stored, changes);
    return tally ? [{ ...tally, subject }] : [];
  });
  await manager.delete(FailureTally, where);
  await insertMany(manager, FailureTally, tallies);
}

function tallyOf(
  subject: string,
  stored: FailureTally[],
  changes: readonly TallyChange[],
): Tally | undefined {
  const live = (tally?: Tally): Tally | undefined =>
    tally && tally.forgetAt > Date.now() ? tally : undefined;
  const start = live(stored.find((row) => row.subject === subject));
  return changes.reduce((tally, change) => live(change(tally)), start);
}
