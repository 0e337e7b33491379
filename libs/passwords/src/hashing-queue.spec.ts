import { setImmediate as tick } from 'node:timers/promises';
import { HashingOverloaded, HashingQueue, IMPORTED_SLOTS } from './hashing-queue.js';

let queue, started, gate, open;
beforeEach(() => {
  queue = new HashingQueue();
  started = [];
  gate = new Promise((resolve) => (open = resolve));
});

/** A check that lasts until the gate opens. */
const guess = (hash) =>
  queue.runImportedOrShed(
    hash,
    async () => {
      started.push(hash);
      await gate;
    },
    Date.now(),
  );
const guesses = (count, hashAt) => Array.from({ length: count }, (_, n) => guess(hashAt(n)));
const quick = async () => 'done';

test('imported hashes that fill their slots and their queue hold up nothing else', async () => {
  const flood = guesses(IMPORTED_SLOTS + 256, (n) => `hash ${n}`);
  await expect(guess('one more')).rejects.toThrow(HashingOverloaded);
  expect([started.length, queue.waiting]).toEqual([IMPORTED_SLOTS, 256]);
  expect([await queue.run(quick), await queue.runOrShed(quick, Date.now())]).toEqual([
    'done',
    'done',
  ]);
  open();
  await Promise.allSettled(flood);
  expect(queue.waiting).toBe(0);
});

test('guesses at one hash take one slot and 32 places, and leave the rest to others', async () => {
  const flood = guesses(33, () => 'target');
  await expect(guess('target')).rejects.toThrow(HashingOverloaded);
  expect(await queue.runImportedOrShed('other', quick, Date.now())).toBe('done');
  expect([started, queue.waiting]).toEqual([['target'], 32]);
  open();
  await Promise.allSettled(flood);
});

test('a hash that waits for a slot goes before further guesses at those that have one', async () => {
  const flood = [
    ...guesses(IMPORTED_SLOTS * 3, (n) => `target ${n % IMPORTED_SLOTS}`),
    guess('other'),
  ];
  await tick();
  open();
  await Promise.all(flood);
  expect(started.indexOf('other')).toBe(IMPORTED_SLOTS);
});

test('a check is shed when its time is up, though the one ahead has not ended', async () => {
  const ahead = guess('target');
  await expect(queue.runImportedOrShed('target', quick, Date.now() - 2990)).rejects.toThrow(
    HashingOverloaded,
  );
  open();
  await ahead;
  expect(queue.waiting).toBe(0);
});
