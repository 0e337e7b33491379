import { DatabaseUnavailable } from './errors.js';

const MAX_BATCH = 64;

interface Waiting<Item, Result> {
  item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/**
 * Lets the writes that arrive while a transaction waits for its turn share it, and so one flush to disk.
 * `write` opens it, and gives the items' results after the commit. Its first call of `take` closes the batch,
 * and any later one gives the same items. If it throws, nothing of the batch is kept,
 * and each item is tried again on its own: so one that is refused leaves the others whole.
 */
export function batchedWrite<Item, Result>(
  write: (take: () => readonly Item[]) => Promise<Result[]>,
): (item: Item) => Promise<Result> {
  let open: Waiting<Item, Result>[] | undefined;

  async function run(batch: Waiting<Item, Result>[]): Promise<void> {
    const close = (): Item[] => {
      if (open === batch) open = undefined;
      return batch.map(({ item }) => item);
    };
    try {
      const results = await write(close);
      for (const [n, result] of results.entries()) batch[n]?.resolve(result);
    } catch (error) {
      // An outage concerns them all, and may have come after the commit.
      const isShared = close().length === 1 || error instanceof DatabaseUnavailable;
      for (const waiting of batch) {
        if (isShared) waiting.reject(error);
        else void run([waiting]);
      }
    }
  }

  return (item) =>
    new Promise((resolve, reject) => {
      const waiting = { item, resolve, reject };
      if (open && open.length < MAX_BATCH) open.push(waiting);
      else void run((open = [waiting]));
    });
}
