import { Injectable } from '@nestjs/common';
import { Database, isIn } from '@rolebook/database';
import { Refusal, User, type UserDetails, UserReader } from '@rolebook/directory';
import { Passwords } from '@rolebook/passwords';
import { LRUCache } from 'lru-cache';
import { SignInLog, type Visitor } from '../sign-in-log/sign-in-log.js';
import type { Purpose } from '../throttle/throttle-rules.js';
import { type Attempt, attemptOf, Throttle } from '../throttle/throttle.js';
import type { Proof } from '../user-details/proof.js';
import {
  type Found,
  type Lookup,
  UserDetailsService,
  type UserRow,
} from '../user-details/user-details.service.js';

interface AccountRow extends UserRow {
  passwordHash: string | null;
  passwordVersion: number;
  /** Those of the batch's attempts that have failed sign-ins on record. */
  failedSubjects: string | null;
}

const BY_USERNAME: Lookup<Attempt, AccountRow> = {
  select(attempts) {
    const [isSubject, ...subjects] = isIn(
      'subject',
      attempts.map(({ subject }) => subject),
    );
    const [isNamed, ...keys] = isIn(
      'u.username_key',
      attempts.map(({ usernameKey }) => usernameKey),
    );
    return [
      `u.username_key AS lookup, u.password_hash AS passwordHash,
        u.password_version AS passwordVersion,
        (SELECT GROUP_CONCAT(subject) FROM sign_in_failures WHERE ${isSubject}) AS failedSubjects
      FROM users u WHERE ${isNamed}`,
      ...subjects,
      ...keys,
    ];
  },
  lookupOf: (attempt) => attempt.usernameKey,
  credentialOf: (_row, { subject }) => ({ kind: 'password', subject }),
  holds: (row, later) => later.id === row.id && later.passwordVersion === row.passwordVersion,
};

@Injectable()
export class PasswordVerifier {
  private readonly load: (attempt: Attempt) => Promise<Found<AccountRow> | undefined>;
  /** The users whose upgrade has just begun, so that a burst of requests makes only one. */
  private readonly upgrading = new LRUCache<string, true>({ max: 1000, ttl: 60_000 });

  constructor(
    private readonly database: Database,
    private readonly passwords: Passwords,
    private readonly throttle: Throttle,
    private readonly users: UserReader,
    private readonly signIns: SignInLog,
    details: UserDetailsService,
  ) {
    this.load = details.loaderFor(BY_USERNAME);
  }

  /** For the sign-in page, where `name` may be an email. That counts against the username's limit. */
  async prove(name: string, password: string, visitor: Visitor): Promise<Proof> {
    const username = name.includes('@') ? (await this.users.bySignInName(name))?.username : name;
    const user = await this.verify(username ?? name, password, visitor);
    if (!user) throw new Refusal('invalid', { code: 'wrong-credentials' });
    return { user, methods: ['pwd'] };
  }

  async verify(
    username: string,
    password: string,
    visitor: Visitor,
    purpose: Purpose = 'sign-in',
  ): Promise<UserDetails | undefined> {
    const attempt = attemptOf(username, visitor.address, purpose);
    const found = await this.load(attempt);
    const hash = found?.row.passwordHash ?? null;
    const isClear = found && !found.row.failedSubjects?.includes(attempt.subject);
    const isRight =
      (isClear && this.throttle.admitsAtOnce(attempt, hash, password)) ||
      (await this.signIns.recordIfFailed(
        this.throttle.verify(attempt, hash, password),
        {
          visitor,
          methods: ['pwd'],
          ...(found ? { user: found.user } : { typedKey: attempt.usernameKey }),
        },
        'wrong-credentials',
      ));
    if (!isRight || !found || hash === null) return undefined;
    const { user } = found;
    if (this.passwords.isOutdated(hash) && !this.upgrading.has(hash + user.id)) {
      this.upgrading.set(hash + user.id, true);
      await this.database.bookkeep(this.upgrade(user.id, hash, password));
    }
    return user;
  }

  /** The password stays the same, so this is no change to the user and no audit event. */
  private async upgrade(id: number, outdated: string, password: string): Promise<void> {
    const passwordHash = await this.passwords.upgrade(outdated, password);
    await this.database.write((tx) =>
      tx.manager.update(User, { id, passwordHash: outdated }, { passwordHash }),
    );
  }
}
