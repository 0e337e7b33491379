import { DAY_MS } from '@rolebook/directory';
import type { Settings } from '@rolebook/settings';
import type { TallyChange } from './failure-ledger.js';

type Limits = Settings['throttle'];

/**
 * To `confirm` is to give the current password when changing it. A `relayed` sign-in comes from an
 * application that cannot say whose address it has, so its own address has no limit.
 */
export type Purpose = 'sign-in' | 'relayed' | 'confirm';

const ACCOUNT_MEMORY_MS = DAY_MS;
const ADDRESS_WINDOW_MS = 15 * 60_000;

/** From the limit on, each failure in a row doubles the wait. */
export function endOfBlock(limits: Limits, failures: number, now: number): number {
  const excess = failures - limits.accountFailures;
  return excess < 0 ? 0 : now + Math.min(limits.firstDelay * 2 ** excess, limits.maxDelay);
}

export function accountFailure(limits: Limits, now: number, purpose: Purpose): TallyChange {
  return (tally) => {
    const failures = (tally?.failures ?? 0) + 1;
    return {
      failures,
      lastingFailures: (tally?.lastingFailures ?? 0) + (purpose === 'confirm' ? 1 : 0),
      blockedUntil: endOfBlock(limits, failures, now),
      forgetAt: now + ACCOUNT_MEMORY_MS,
    };
  };
}

export function accountSuccess(purpose: Purpose): TallyChange {
  return (tally) =>
    purpose !== 'confirm' && tally?.lastingFailures
      ? { ...tally, failures: tally.lastingFailures }
      : undefined;
}

/** No success clears an address, or a guesser with an account of their own could clear theirs. */
export function addressFailure(limits: Limits, now: number): TallyChange {
  return (tally) => {
    const failures = (tally?.failures ?? 0) + 1;
    const forgetAt = tally?.forgetAt ?? now + ADDRESS_WINDOW_MS;
    return {
      failures,
      lastingFailures: 0,
      blockedUntil: failures < limits.addressFailures ? 0 : forgetAt,
      forgetAt,
    };
  };
}
