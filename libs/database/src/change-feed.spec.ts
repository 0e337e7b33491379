import { setImmediate as nextTurn } from 'node:timers/promises';
import { ChangeFeed } from './change-feed.js';

test('a caller never joins a read that is running, which may have missed a commit', async () => {
  const reads = [];
  const query = () => new Promise((resolve) => reads.push((row) => resolve([row])));
  const events = [];
  const feed = new ChangeFeed({ reader: { query } }, (touched) => events.push(touched));
  const catchUp = (caller) => feed.catchUp().then(() => events.push(caller));
  const settle = async () => {
    for (let turn = 0; turn < 3; turn++) await nextTurn();
  };

  const early = catchUp('early');
  await settle();
  const late = [catchUp('late'), catchUp('also late')];
  await settle();
  expect(reads).toHaveLength(1);

  reads[0]({ stamp: 'first', history: '[]' });
  await early;
  await settle();
  expect({ reads: reads.length, events }).toEqual({ reads: 2, events: ['everything', 'early'] });

  reads[1]({ stamp: 'second', history: JSON.stringify([['first', ['user 7']]]) });
  await Promise.all(late);
  expect({ reads: reads.length, events: events.slice(2) }).toEqual({
    reads: 2,
    events: [['user 7'], 'late', 'also late'],
  });
});
