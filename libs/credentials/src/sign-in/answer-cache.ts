import { Injectable, Scope } from '@nestjs/common';
import { ChangeFeed, Database } from '@rolebook/database';
import { type UserDetails, userSubject } from '@rolebook/directory';
import { abbreviate } from '../throttle/failure-ledger.js';
import { Throttle } from '../throttle/throttle.js';

const LIFE_MS = 1000;
const MAX_ANSWERS = 2000;

interface Kept<Answer> {
  answer: Answer;
  validUntil: number;
  user: string;
  /** For a password, what guesses at it are counted under. */
  attempt?: string;
}

/** What was learnt within one short span of time. */
class Span<Answer> {
  readonly end = Date.now() + LIFE_MS;
  readonly answers = new Map<string, Kept<Answer>>();
  /**
   * The users and attempts that have changed. No answer about them is served for the rest of the
   * span.
   */
  readonly touched = new Set<string>();
}

/**
 * Keeps answers that follow from who a user is, for up to a second. One is given again only after
 * a read of the database that began after it was asked for, so a revocation still counts at once.
 */
@Injectable({ scope: Scope.TRANSIENT })
export class AnswerCache<Answer> {
  private span = new Span<Answer>();
  private readonly feed: ChangeFeed;

  constructor(
    database: Database,
    private readonly throttle: Throttle,
  ) {
    this.feed = new ChangeFeed(database, (touched) => {
      if (touched === 'everything') this.span = new Span();
      else for (const subject of touched) this.span.touched.add(subject);
    });
  }

  /** The cached answer, once the database has confirmed it. A miss returns undefined without a promise. */
  get(key: string): Promise<Answer | undefined> | undefined {
    return this.find(key) && this.feed.catchUp().then(() => this.find(key));
  }

  /** Returns a function that caches the answer. Call this before reading the user, so that no change is missed. */
  prepare(key: string): (user: UserDetails, answer: Answer) => void {
    const { answers } = this.span;
    return ({ id, credential, validUntil }, answer) => {
      const attempt = credential.kind === 'password' ? credential.subject : undefined;
      if (answers.size < MAX_ANSWERS)
        answers.set(key, { answer, validUntil, user: userSubject(id), attempt });
    };
  }

  private find(key: string): Answer | undefined {
    const now = Date.now();
    if (now >= this.span.end) this.span = new Span();
    const { answers, touched } = this.span;
    const kept = answers.get(key);
    if (!kept || now >= kept.validUntil || touched.has(kept.user)) return undefined;
    const { attempt } = kept;
    return attempt &&
      ((touched.size > 0 && touched.has(abbreviate(attempt))) || !this.throttle.isQuiet(attempt))
      ? undefined
      : kept.answer;
  }
}
