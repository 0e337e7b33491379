import { Injectable } from '@nestjs/common';
import { keyOf, Throttled } from '@rolebook/directory';
import { digestOf, HashingOverloaded, Passwords } from '@rolebook/passwords';
import { Settings } from '@rolebook/settings';
import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';
import { FailureLedger, type Tally } from './failure-ledger.js';
import { accountFailure, accountSuccess, addressFailure, type Purpose } from './throttle-rules.js';

export interface Attempt {
  usernameKey: string;
  network: string;
  /** Stands for this account at this network. */
  subject: string;
  purpose: Purpose;
}

interface Standing {
  account?: Tally;
  address?: Tally;
}

export function attemptOf(username: string, address: string, purpose: Purpose): Attempt {
  const usernameKey = keyOf(username);
  const network = networkOf(address);
  return { usernameKey, network, purpose, subject: digestOf(`${network} ${usernameKey}`) };
}

/** Counts an IPv6 address as its /64, since whoever has one address there has them all. */
export function networkOf(address: string): string {
  if (!address.includes(':') || !ipaddr.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(':') : parsed.toString();
}

/** Checks passwords, within the limits on guessing. */
@Injectable()
export class Throttle {
  /** The last guess in line for each subject. Guesses take turns, so none slips past the limit. */
  private readonly lines = new Map<string, Promise<unknown>>();
  /** Who has signed in from where. A blocked address does not shut out its regulars. */
  private readonly regulars = new LRUCache<string, true>({
    maxSize: 50_000,
    sizeCalculation: () => 1,
  });

  constructor(
    private readonly settings: Settings,
    private readonly ledger: FailureLedger,
    private readonly passwords: Passwords,
  ) {}

  /** Whether this instance knows of no guess at the subject that the database does not. */
  isQuiet(subject: string): boolean {
    return !this.lines.has(subject) && !this.ledger.hasUnsaved(subject);
  }

  /** The path of nearly every request. The caller must have seen that no failure is stored. */
  admitsAtOnce({ subject }: Attempt, hash: string | null, password: string): boolean {
    return (
      this.isQuiet(subject) &&
      this.regulars.has(subject) &&
      this.passwords.recall(hash, password) === true
    );
  }

  /** Throws {@link Throttled} instead of telling, if the account or the address is blocked. */
  async verify(attempt: Attempt, hash: string | null, password: string): Promise<boolean> {
    const { subject } = attempt;
    const since = Date.now();
    const turn = this.afterOthers(subject, () => this.judge(attempt, hash, password, since));
    // A password known to be right waits for the guesses before it, but holds up no one.
    return this.passwords.recall(hash, password) ? turn : this.holdLine(subject, turn);
  }

  /** Limits guesses at something else than a password. A right one clears nothing. */
  limitGuesses<Found>(name: string, find: () => Promise<Found | null>): Promise<Found | null> {
    const subject = digestOf(name);
    const turn = this.afterOthers(subject, async () => {
      const [account] = await this.ledger.read([subject]);
      refuseIfBlocked({ account });
      const found = await find();
      if (!found)
        await this.ledger.change({
          [subject]: accountFailure(this.settings.throttle, Date.now(), 'sign-in'),
        });
      return found;
    });
    return this.holdLine(subject, turn);
  }

  /**
   * Clears the failures of someone who has proved who they are in another way, such as by a
   * password link.
   */
  forgive({ subject }: Attempt): Promise<void> {
    return this.ledger.change({ [subject]: () => undefined });
  }

  private afterOthers<T>(subject: string, guess: () => Promise<T>): Promise<T> {
    return (this.lines.get(subject) ?? Promise.resolve()).then(guess);
  }

  private async holdLine<T>(subject: string, turn: Promise<T>): Promise<T> {
    const done = turn.catch(() => false);
    this.lines.set(subject, done);
    try {
      return await turn;
    } finally {
      if (this.lines.get(subject) === done) this.lines.delete(subject);
    }
  }

  private async judge(
    attempt: Attempt,
    hash: string | null,
    password: string,
    since: number,
  ): Promise<boolean> {
    const before = await this.standingOf(attempt);
    refuseIfBlocked(before);
    const isRight = await this.passwords
      .verify(hash, password, since)
      .catch(async (error: unknown) => {
        // The remembered password would have passed, so being shed tells that this one is wrong.
        const isKnownWrong = this.passwords.recall(hash, password) === false;
        if (error instanceof HashingOverloaded && isKnownWrong) await this.countFailure(attempt);
        throw error;
      });
    if (!isRight) await this.countFailure(attempt);

    // Guesses on other instances, or at other accounts, may have used up the limit meanwhile.
    const after = await this.standingOf(attempt);
    if (isRight || this.wasOvertaken(before, after)) refuseIfBlocked(after);
    if (!isRight) return false;
    this.regulars.set(attempt.subject, true);
    const reset = accountSuccess(attempt.purpose);
    if (reset(after.account)?.failures !== after.account?.failures) {
      await this.ledger.change({ [attempt.subject]: reset });
    }
    return true;
  }

  private async standingOf({ subject, network, purpose }: Attempt): Promise<Standing> {
    const [account, address] = await this.ledger.read([subject, digestOf(network)]);
    const isExempt = purpose === 'relayed' || this.regulars.has(subject);
    return { account, address: isExempt ? undefined : address };
  }

  private countFailure({ subject, network, purpose }: Attempt): Promise<void> {
    const limits = this.settings.throttle;
    return this.ledger.change({
      [subject]: accountFailure(limits, Date.now(), purpose),
      ...(purpose !== 'relayed' && { [digestOf(network)]: addressFailure(limits, Date.now()) }),
    });
  }

  private wasOvertaken(before: Standing, { account, address }: Standing): boolean {
    const { accountFailures, addressFailures } = this.settings.throttle;
    const allowed = Math.max(accountFailures, (before.account?.failures ?? 0) + 1);
    return (account?.failures ?? 0) > allowed || (address?.failures ?? 0) > addressFailures;
  }
}

function refuseIfBlocked({ account, address }: Standing): void {
  const wait = Math.max(account?.blockedUntil ?? 0, address?.blockedUntil ?? 0) - Date.now();
  if (wait > 0) throw new Throttled(Math.ceil(wait / 1000));
}
