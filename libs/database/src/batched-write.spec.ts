import { setImmediate as nextTurn } from 'node:timers/promises';
import { batchedWrite } from './batched-write.js';
import { DatabaseUnavailable } from './errors.js';

let commits, failCommit, write;
beforeEach(() => {
  commits = [];
  failCommit = undefined;
  write = batchedWrite(async (take) => {
    await nextTurn();
    const rows = take();
    if (rows.includes('bad')) throw new Error('refused');
    await nextTurn();
    if (failCommit) throw failCommit;
    commits.push(rows);
    return rows.map((row) => row.toUpperCase());
  });
});

const outcomesOf = async (items) =>
  (await Promise.allSettled(items.map(write))).map(({ value, reason }) => value ?? reason.message);

test('writes that arrive together share a commit, and none resolves before it', async () => {
  const [first, second] = [write('a'), write('b')];
  await nextTurn();
  const late = write('c');
  expect([await first, commits[0]]).toEqual(['A', ['a', 'b']]);
  expect([await second, await late, commits]).toEqual(['B', 'C', [['a', 'b'], ['c']]]);
});

test('a refused write leaves the others whole', async () => {
  expect(await outcomesOf(['a', 'bad', 'c'])).toEqual(['A', 'refused', 'C']);
  expect(commits).toEqual([['a'], ['c']]);
});

test('an outage fails them all, and the next write starts afresh', async () => {
  failCommit = new DatabaseUnavailable('database-unreachable');
  expect(await outcomesOf(['a', 'b'])).toEqual([failCommit.message, failCommit.message]);
  failCommit = undefined;
  expect([await write('c'), commits]).toEqual(['C', [['c']]]);
});
