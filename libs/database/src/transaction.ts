import type { EntityManager } from 'typeorm';
import { Counter } from './counter.entity.js';
import { SideTransaction } from './side-transaction.js';

/** The counter that nearly every write advances in any case. */
const COMMON_COUNTER = 'audit_events';

/**
 * One write transaction. It holds the only write lock there is, so whatever it reads stays true
 * until it commits: rules such as "one admin remains" need no locking of their own.
 */
export class Transaction extends SideTransaction {
  private readonly advanced = new Set<string>();
  private readonly deferred: (() => Promise<unknown>)[] = [];

  private constructor(
    manager: EntityManager,
    private readonly counters: Map<string, number>,
    /** A dry run holds no lock and can write nothing. See `Database.dryRun`. */
    readonly isDryRun: boolean,
  ) {
    super(manager);
  }

  /** SQLite has its lock from BEGIN IMMEDIATE; on MySQL the counters' rows are the lock. */
  static async lock(manager: EntityManager): Promise<Transaction> {
    const lock = manager.dataSource.options.type === 'mysql' ? ' FOR UPDATE' : '';
    return new Transaction(manager, await readCounters(manager, lock), false);
  }

  static async dryRun(snapshot: EntityManager): Promise<Transaction> {
    return new Transaction(snapshot, await readCounters(snapshot), true);
  }

  current(counter: string): number {
    const value = this.counters.get(counter);
    if (value === undefined) throw new Error(`No migration made the counter "${counter}".`);
    return value;
  }

  next(counter: string): number {
    return this.advanceTo(counter, this.current(counter) + 1);
  }

  advanceTo(counter: string, value: number): number {
    this.counters.set(counter, Math.max(value, this.current(counter)));
    this.advanced.add(counter);
    return this.current(counter);
  }

  /** Puts off a statement whose locks would hold up side transactions until the commit. */
  defer(work: () => Promise<unknown>): void {
    this.deferred.push(work);
  }

  hasAdvanced(counter: string): boolean {
    return this.advanced.has(counter);
  }

  override async finish(): Promise<void> {
    for (const work of this.deferred) await work();
    // Galera's locks hold on one node. Writes on two conflict only if they change the same row, so
    // each changes this one, if only to put its value back below.
    if (this.manager.dataSource.options.type === 'mysql' && !this.hasAdvanced(COMMON_COUNTER)) {
      await this.manager.increment(Counter, { name: COMMON_COUNTER }, 'value', 1);
      this.advanced.add(COMMON_COUNTER);
    }
    for (const name of this.advanced) {
      await this.manager.update(Counter, { name }, { value: this.current(name) });
    }
    await super.finish();
  }
}

async function readCounters(manager: EntityManager, lock = ''): Promise<Map<string, number>> {
  const rows = await manager.query<Counter[]>(
    `SELECT name, value FROM counters ORDER BY name${lock}`,
  );
  return new Map(rows.map(({ name, value }) => [name, value]));
}
