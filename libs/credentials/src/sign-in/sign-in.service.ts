import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { keyOf, User, type UserDetails } from '@rolebook/directory';
import { digestOf, Passwords } from '@rolebook/passwords';
import { LRUCache } from 'lru-cache';
import { Session } from '../sessions/session.entity.js';
import { attemptOf, Throttle } from '../throttle/throttle.js';
import { AccessToken, TOKEN_PREFIX } from '../tokens/access-token.entity.js';
import { type SecretHolder, UserDetailsService } from './user-details.service.js';

const WRITE_INTERVAL_MS = 60_000;

/** Turns credentials into a user, or into nothing if they are wrong in any way. */
@Injectable()
export class SignInService {
  /** The hashes for which a write has just begun, so that a burst of requests makes only one. */
  private readonly written = new LRUCache<string, true>({ max: 10_000, ttl: WRITE_INTERVAL_MS });

  constructor(
    private readonly database: Database,
    private readonly details: UserDetailsService,
    private readonly passwords: Passwords,
    private readonly throttle: Throttle,
  ) {}

  /** The secret is the user's password or one of their tokens. */
  async withBasic(
    username: string,
    secret: string,
    address: string,
  ): Promise<UserDetails | undefined> {
    const owner = secret.startsWith(TOKEN_PREFIX) ? await this.withToken(secret) : undefined;
    if (owner && keyOf(owner.username) === keyOf(username)) return owner;
    return this.withPassword(username, secret, address);
  }

  async withPassword(
    username: string,
    password: string,
    address: string,
  ): Promise<UserDetails | undefined> {
    const attempt = attemptOf(username, address, 'sign-in');
    const account = await this.details.loadByUsername(attempt);
    const hash = account?.passwordHash ?? null;
    const isRight =
      (account?.hasFailures === false && this.throttle.admitsAtOnce(attempt, hash, password)) ||
      (await this.throttle.verify(attempt, hash, password));
    if (!isRight || !account || hash === null) return undefined;
    if (this.passwords.isOutdated(hash)) {
      await this.writeOnce(hash + account.user.id, () =>
        this.upgrade(account.user.id, hash, password),
      );
    }
    return account.user;
  }

  async withToken(secret: string): Promise<UserDetails | undefined> {
    const secretHash = digestOf(secret);
    return this.noteUse(AccessToken, secretHash, await this.details.loadByToken(secretHash));
  }

  async withSession(secret: string): Promise<UserDetails | undefined> {
    const secretHash = digestOf(secret);
    return this.noteUse(Session, secretHash, await this.details.loadBySession(secretHash));
  }

  private async noteUse(
    entity: typeof AccessToken | typeof Session,
    secretHash: string,
    holder: SecretHolder | undefined,
  ): Promise<UserDetails | undefined> {
    if (holder && Date.now() - (holder.lastUsedAt ?? 0) > WRITE_INTERVAL_MS) {
      await this.writeOnce(secretHash, () =>
        this.database.write((tx) =>
          tx.manager.update(entity, { secretHash }, { lastUsedAt: tx.now }),
        ),
      );
    }
    return holder?.user;
  }

  /** The password stays the same, so this is no change to the user and no audit event. */
  private async upgrade(id: number, outdated: string, password: string): Promise<void> {
    const passwordHash = await this.passwords.upgrade(outdated, password);
    await this.database.write((tx) =>
      tx.manager.update(User, { id, passwordHash: outdated }, { passwordHash }),
    );
  }

  private async writeOnce(key: string, write: () => Promise<unknown>): Promise<void> {
    if (this.written.has(key)) return;
    this.written.set(key, true);
    await this.database.bookkeep(write());
  }
}
