import type { Settings } from '@rolebook/settings';
import type { TallyChange } from './failure-ledger.js';

type Limits = Settings['throttle'];

const ACCOUNT_MEMORY_MS = 24 * 60 * 60_000;
const ADDRESS_WINDOW_MS = 15 * 60_000;

/** From the limit on, each failure in a row doubles the wait. */
export function accountFailure(limits: Limits, now: number): TallyChange {
  return (tally) => {
    const failures = (tally?.failures ?? 0) + 1;
    const excess = failures - limits.accountFailures;
    const wait = Math.min(limits.firstDelay * 2 ** excess, limits.maxDelay);
    return {
      failures,
      blockedUntil: excess < 0 ? 0 : now + wait,
      forgetAt: now + ACCOUNT_MEMORY_MS,
    };
  };
}

/** No success clears an address, or a guesser with an account of their own could clear theirs. */
export function addressFailure(limits: Limits, now: number): TallyChange {
  return (tally) => {
    const failures = (tally?.failures ?? 0) + 1;
    const forgetAt = tally?.forgetAt ?? now + ADDRESS_WINDOW_MS;
    return { failures, blockedUntil: failures < limits.addressFailures ? 0 : forgetAt, forgetAt };
  };
}
