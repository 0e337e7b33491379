import Sequencer from '@jest/test-sequencer';

const SHORT_BUT_SLOW = /system\/(crashes|git-install|packaging|revocation)\.spec/;

/** With no earlier run to go by, Jest starts the longest files first, and would end on these alone. */
export default class extends Sequencer {
  sort(tests) {
    const rank = ({ path }) => (SHORT_BUT_SLOW.test(path) ? 0 : 1);
    // oxlint-disable-next-line unicorn/no-array-sort -- This is Jest's method, not an array's.
    return super.sort(tests).toSorted((a, b) => rank(a) - rank(b));
  }
}
