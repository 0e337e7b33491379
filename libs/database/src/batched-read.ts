import DataLoader from 'dataloader';

const MAX_BATCH = 64;

/**
 * Lets the requests that arrive in one turn of the event loop share a statement, whose fixed cost
 * is most of a small read. It starts after all of them have arrived and nothing is kept, so each
 * sees every commit from before its arrival.
 */
export function batchedRead<Key, Value>(
  read: (keys: readonly Key[]) => Promise<(Value | undefined)[]>,
): (key: Key) => Promise<Value | undefined> {
  const loader = new DataLoader(read, {
    cache: false,
    maxBatchSize: MAX_BATCH,
    batchScheduleFn: setImmediate,
  });
  return (key) => loader.load(key);
}
