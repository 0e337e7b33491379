import { type Fault, type Reason, Refusal } from '@rolebook/directory';

/** Gathers the refusals of a document's items, each under its place in the document. */
export class Faults {
  private readonly found: Fault[] = [];
  private first?: Refusal;

  add(field: string, reason: Reason): void {
    this.found.push({ field, reason });
  }

  /** Runs `work` for each item, and gives the results of those that were not refused. */
  async ofEach<Item, Result>(
    list: string,
    items: readonly Item[],
    work: (item: Item) => Result | Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    for (const [n, item] of items.entries()) {
      try {
        results.push(await work(item));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.first ??= error;
        const place = `${list}[${n}]`;
        for (const { field, reason } of error.faults)
          this.add(field ? `${place}.${field}` : place, reason);
        if (error.faults.length === 0) this.add(place, error.reason);
      }
    }
    return results;
  }

  /** Ends a step whose results the next one builds on. */
  refuseIfAny(): void {
    if (this.found.length === 0) return;
    throw Refusal.ofFaults(this.first?.kind === 'conflict' ? 'conflict' : 'invalid', this.found);
  }
}
