import { Injectable } from '@nestjs/common';
import { Database, type SideTransaction, Sweep, type Transaction } from '@rolebook/database';
import {
  type Actor,
  isUpdate,
  OnUsersChanged,
  policy,
  User,
  type UserChange,
  type UserDetails,
  userSubject,
} from '@rolebook/directory';
import { defineHook, Hooks } from '@rolebook/hooks';
import { digestOf, newSecret } from '@rolebook/passwords';
import { Settings } from '@rolebook/settings';
import { type FindOptionsWhere, LessThan, MoreThan, Not } from 'typeorm';
import type { Proof } from '../user-details/proof.js';
import { Session } from './session.entity.js';

const MAX_SESSIONS_PER_USER = 50;

/** What a browser sends along when it signs in. */
export interface Browser {
  address: string;
  userAgent?: string;
  /** The secret of the session that it has so far, which it could never sign out of again. */
  session?: string;
}

/** Marks a method that moves what a session issued to the session that replaces it, when its user signs in again. */
export const OnSessionRenewed =
  defineHook<[tx: SideTransaction, userId: number, oldHash: string, newHash: string]>();

/** Marks a method that follows a sign-out, or another user's sign-in on the same browser. A timeout is neither. */
export const OnSignedOut = defineHook<[tx: SideTransaction, userId: number, secretHash: string]>();

/**
 * Marks a method that deletes what was issued through sessions which were ended for safety: the one
 * with `secretHash` or, without that, all of the user's.
 */
export const OnSessionsRevoked =
  defineHook<[tx: Transaction, userId: number, secretHash?: string]>();

/** Starts and ends sessions. On MySQL neither waits for the directory's lock. */
@Injectable()
export class SessionStore {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly hooks: Hooks,
  ) {}

  @OnUsersChanged()
  async followUsers(tx: Transaction, changes: readonly UserChange[], actor: Actor): Promise<void> {
    for (const { before, after } of changes.filter(isUpdate)) {
      if (before.enabled && !after.enabled) this.revokeAll(tx, after.id);
      else if (after.passwordVersion !== before.passwordVersion)
        this.revokeAll(tx, after.id, actor);
    }
  }

  /** The new session's secret, unless what the user has proved has just ceased to be enough. */
  start({ user, methods, signedInAt }: Proof, browser: Browser): Promise<string | undefined> {
    const secret = newSecret();
    const secretHash = digestOf(secret);
    const oldHash = browser.session && digestOf(browser.session);
    return this.database.writeAside(async (tx) => {
      // A password change that came in between would have missed this session.
      await lockUser(tx, user.id);
      const current = await user.reload(tx.manager);
      if (!current || !policy.startSession(current, methods).allowed) return undefined;
      // A real change to the row, since on Galera only that conflicts with another node's write.
      await tx.manager.update(User, { id: user.id }, { lastSeenAt: tx.now });
      const others = await tx.manager.find(Session, {
        where: { userId: user.id },
        order: { lastUsedAt: 'DESC' },
      });
      await tx.manager.insert(Session, {
        secretHash,
        userId: user.id,
        id: others.reduce((id, other) => Math.max(id, other.id + 1), tx.now),
        address: browser.address,
        userAgent: browser.userAgent?.slice(0, 255) ?? null,
        methods: [...methods],
        signedInAt: signedInAt ?? null,
        createdAt: tx.now,
        lastUsedAt: tx.now,
      });
      if (oldHash) await this.replace(tx, user.id, oldHash, secretHash);
      const kept = others.filter((other) => other.secretHash !== oldHash);
      for (const surplus of kept.slice(MAX_SESSIONS_PER_USER - 1))
        await endSession(tx, surplus.secretHash);
      return secret;
    });
  }

  async end({ id, credential }: UserDetails): Promise<void> {
    if (credential.kind !== 'session') return;
    await this.database.writeAside(async (tx) => {
      // A sign-in to an application that came in between would get no logout.
      await lockUser(tx, id);
      const ended = await endSession(tx, credential.secretHash);
      if (ended) await this.hooks.call(OnSignedOut, tx, ended.userId, ended.secretHash);
    });
  }

  /** Ends a session that may be in the wrong hands, and all that was issued through it. */
  async revoke(tx: Transaction, { userId, secretHash }: Session): Promise<void> {
    await tx.manager.delete(Session, { secretHash });
    await this.hooks.call(OnSessionsRevoked, tx, userId, secretHash);
  }

  /** Ends all of a user's sessions and all that they issued, but for the session of `spared`. */
  revokeAll(tx: Transaction, userId: number, spared?: Actor): void {
    const kept = spared?.credential.kind === 'session' ? spared.credential.secretHash : '';
    // On MySQL a delete also locks the gap in the index, where other users' sessions would go.
    tx.defer(async () => {
      await tx.manager.delete(Session, { userId, secretHash: Not(kept) });
      await this.hooks.call(OnSessionsRevoked, tx, userId);
    });
  }

  /** What picks the user's sessions that have not timed out. */
  liveOf(userId: number): FindOptionsWhere<Session> {
    const { idleLimit, absoluteLimit } = this.settings.session;
    return {
      userId,
      lastUsedAt: MoreThan(Date.now() - idleLimit),
      createdAt: MoreThan(Date.now() - absoluteLimit),
    };
  }

  /** The browser's old session ends. If it was the same user's, their applications stay open. */
  private async replace(
    tx: SideTransaction,
    userId: number,
    oldHash: string,
    newHash: string,
  ): Promise<void> {
    if (await tx.manager.existsBy(Session, { ...this.liveOf(userId), secretHash: oldHash })) {
      await this.hooks.call(OnSessionRenewed, tx, userId, oldHash, newHash);
    }
    const ended = await endSession(tx, oldHash);
    if (ended && ended.userId !== userId)
      await this.hooks.call(OnSignedOut, tx, ended.userId, oldHash);
  }

  @Sweep()
  async sweep(): Promise<void> {
    const { idleLimit, absoluteLimit } = this.settings.session;
    await this.database.write(({ manager, now }) =>
      manager.delete(Session, [
        { lastUsedAt: LessThan(now - idleLimit) },
        { createdAt: LessThan(now - absoluteLimit) },
      ]),
    );
  }
}

/** Makes the side transactions about one user take turns. It must be their first read. */
export async function lockUser(tx: SideTransaction, id: number): Promise<void> {
  await tx.manager.query(`SELECT id FROM users WHERE id = ? ${tx.forUpdate}`, [id]);
}

async function endSession(tx: SideTransaction, secretHash: string): Promise<Session | undefined> {
  const session = await tx.manager.findOneBy(Session, { secretHash });
  if (!session) return undefined;
  await tx.manager.delete(Session, { secretHash });
  tx.touch(userSubject(session.userId));
  return session;
}
