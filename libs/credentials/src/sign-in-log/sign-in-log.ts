import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import {
  cutToLine,
  type Method,
  type Reason,
  Throttled,
  type UserDetails,
} from '@rolebook/directory';
import { SignInStore } from './sign-in-store.js';
import type { Outcome } from './sign-in.entity.js';
import { UnsavedEntries } from './unsaved-entries.js';

const SAVE_DELAY_MS = 1000;
const RETRY_DELAY_MS = 30_000;

/** Where a request came from. */
export interface Visitor {
  address: string;
  userAgent?: string;
}

export interface SignInAttempt {
  visitor: Visitor;
  user?: { id: number; username: string };
  /** The key of the name that was given, if it found no user. */
  typedKey?: string;
  application?: { id: number; name: string; title: string };
  methods?: readonly Method[];
  redirectUri?: string;
}

/** The writing side of the sign-in log. It gathers entries in memory, so no request waits for it. */
@Injectable()
export class SignInLog implements OnModuleDestroy {
  private readonly logger = new Logger(SignInLog.name);
  private readonly unsaved = new UnsavedEntries();
  /** Set only while there are unsaved entries. */
  private timer?: NodeJS.Timeout;
  private lastSave: Promise<void> = Promise.resolve();
  private isSaveQueued = false;

  constructor(private readonly store: SignInStore) {}

  record(outcome: Outcome, attempt: SignInAttempt, reason?: Reason['code']): void {
    const { visitor, user, application } = attempt;
    this.unsaved.add({
      at: Date.now(),
      outcome,
      reason: reason ?? null,
      userId: user?.id ?? null,
      username: user?.username ?? null,
      typedKey: cutToLine(attempt.typedKey, 255),
      applicationId: application?.id ?? null,
      applicationName: application?.name ?? null,
      applicationTitle: cutToLine(application?.title, 255),
      methods: attempt.methods ?? [],
      address: cutToLine(visitor.address, 64),
      userAgent: cutToLine(visitor.userAgent, 255),
      redirectUri: cutToLine(attempt.redirectUri, 500),
      count: 1,
    });
    this.saveIn(SAVE_DELAY_MS);
  }

  /** Someone who is signed in enters an application, or is refused for `reason`. */
  recordEntry(
    user: UserDetails,
    application: SignInAttempt['application'],
    visitor: Visitor,
    reason?: Reason,
  ): void {
    const methods = 'methods' in user.credential ? user.credential.methods : [];
    const attempt = { visitor, user, application, methods };
    this.record(reason ? 'refused' : 'succeeded', attempt, reason?.code);
  }

  /** Passes on the result of checking a guess, and records it if it was wrong or blocked. */
  async recordIfFailed<Result>(
    check: Promise<Result>,
    attempt: SignInAttempt,
    reason: Reason['code'],
  ): Promise<Result> {
    try {
      const result = await check;
      if (!result) this.record('failed', attempt, reason);
      return result;
    } catch (error) {
      if (error instanceof Throttled) this.record('failed', attempt, error.reason.code);
      throw error;
    }
  }

  /** Saves all that has been recorded so far. It never fails: the entries then wait for a retry. */
  flush(): Promise<void> {
    if (!this.isSaveQueued) this.lastSave = this.lastSave.then(() => this.save());
    this.isSaveQueued = true;
    return this.lastSave;
  }

  async onModuleDestroy(): Promise<void> {
    await this.flush();
    clearTimeout(this.timer);
  }

  private saveIn(delay: number): void {
    this.timer ??= setTimeout(() => void this.flush(), delay).unref();
  }

  private async save(): Promise<void> {
    this.isSaveQueued = false;
    clearTimeout(this.timer);
    this.timer = undefined;
    const entries = this.unsaved.takeAll();
    if (entries.length === 0) return;
    try {
      await this.store.save(entries);
    } catch (error) {
      this.logger.warn(`Saving the sign-in log was put off: ${String(error)}`);
      for (const entry of entries) this.unsaved.add(entry);
      this.saveIn(RETRY_DELAY_MS);
    }
  }
}
