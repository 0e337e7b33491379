import { randomBytes } from 'node:crypto';
import type { EntityManager } from 'typeorm';
import type { Commit } from './recent-changes.entity.js';

const MAX_SUBJECTS = 500;
const MAX_COMMITS = 32;

/** A write that may run beside others, since no rule of the directory rests on what it reads. */
export class SideTransaction {
  /** The instant that all of the transaction's changes carry. */
  readonly now = Date.now();
  private touched: Set<string> | 'everything' = new Set();

  constructor(readonly manager: EntityManager) {}

  /** Tells every instance, as of the commit, to forget what it remembers about the subject. */
  touch(subject: string): void {
    if (this.touched !== 'everything' && this.touched.add(subject).size > MAX_SUBJECTS)
      this.touchEverything();
  }

  touchEverything(): void {
    this.touched = 'everything';
  }

  /** The last step before the commit, so that the shared row is locked for a moment only. */
  async finish(): Promise<void> {
    const touched = this.touched === 'everything' ? this.touched : [...this.touched];
    if (touched.length === 0) return;
    const [{ stamp, history }] = await this.manager.query<[{ stamp: string; history: string }]>(
      `SELECT stamp, history FROM recent_changes WHERE id = 1 ${this.forUpdate}`,
    );
    const commits: Commit[] = [[stamp, touched], ...JSON.parse(history)];
    let subjects = 0;
    const kept = commits
      .slice(0, MAX_COMMITS)
      .filter(([, { length }]) => (subjects += length) <= MAX_SUBJECTS);
    await this.manager.query('UPDATE recent_changes SET stamp = ?, history = ? WHERE id = 1', [
      randomBytes(9).toString('base64url'),
      JSON.stringify(kept),
    ]);
  }

  /** Ends a SELECT whose rows must stay as they are. SQLite has only one writer in any case. */
  get forUpdate(): string {
    return this.manager.dataSource.options.type === 'mysql' ? 'FOR UPDATE' : '';
  }
}
