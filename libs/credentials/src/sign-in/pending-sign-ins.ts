import { Injectable } from '@nestjs/common';
import { Database, isIn, purge, Sweep, type Transaction } from '@rolebook/database';
import { type Method, User, type UserDetails } from '@rolebook/directory';
import { digestOf, newSecret } from '@rolebook/passwords';
import { LessThan } from 'typeorm';
import { lockUser, OnSessionsRevoked } from '../sessions/session-store.js';
import {
  type Found,
  type Lookup,
  UserDetailsService,
  type UserRow,
} from '../user-details/user-details.service.js';
import { PendingSignIn } from './pending-sign-in.entity.js';

export const PENDING_SECONDS = 5 * 60;
const MAX_PER_USER = 30;

const BY_PENDING_SIGN_IN: Lookup<string, UserRow & { methods: string }> = {
  select(hashes) {
    const [isAsked, ...values] = isIn('p.secret_hash', hashes);
    return [
      `p.secret_hash AS lookup, p.methods FROM pending_sign_ins p JOIN users u ON u.id = p.user_id
      WHERE p.password_version = u.password_version AND p.expires_at > ? AND ${isAsked}`,
      Date.now(),
      ...values,
    ];
  },
  lookupOf: (hash) => hash,
  credentialOf: ({ methods }, secretHash) => ({
    kind: 'pending',
    secretHash,
    methods: methods.split(',') as Method[],
  }),
};

/** Sign-ins that are half done. They are no sessions, and let no request in. */
@Injectable()
export class PendingSignIns {
  private readonly load: (hash: string) => Promise<Found<UserRow> | undefined>;

  constructor(
    private readonly database: Database,
    details: UserDetailsService,
  ) {
    this.load = details.loaderFor(BY_PENDING_SIGN_IN);
  }

  @OnSessionsRevoked()
  async endAll({ manager }: Transaction, userId: number): Promise<void> {
    await manager.delete(PendingSignIn, { userId });
  }

  @Sweep()
  sweep(): Promise<void> {
    return purge(this.database, PendingSignIn, { expiresAt: LessThan(Date.now()) }, 'writeAside');
  }

  /** Returns the secret of the new pending sign-in, or undefined if the user's credential has just ended. */
  start(user: UserDetails, methods: Method[]): Promise<string | undefined> {
    const secret = newSecret();
    const userId = user.id;
    return this.database.writeAside(async (tx) => {
      const { manager, now } = tx;
      await lockUser(tx, userId);
      if (!(await user.reload(manager))) return undefined;
      const { passwordVersion } = await manager.findOneByOrFail(User, { id: userId });
      const others = await manager.find(PendingSignIn, {
        where: { userId },
        order: { expiresAt: 'DESC' },
      });
      await manager.remove(others.slice(MAX_PER_USER - 1));
      await manager.insert(PendingSignIn, {
        secretHash: digestOf(secret),
        userId,
        methods,
        passwordVersion,
        expiresAt: now + PENDING_SECONDS * 1000,
      });
      return secret;
    });
  }

  async find(secret: string | undefined): Promise<UserDetails | undefined> {
    return secret ? (await this.load(digestOf(secret)))?.user : undefined;
  }

  /** Ends the pending sign-in by which the user was found, if they were. */
  async end({ credential }: UserDetails): Promise<void> {
    if (credential.kind !== 'pending') return;
    const { secretHash } = credential;
    await this.database.writeAside(({ manager }) => manager.delete(PendingSignIn, { secretHash }));
  }
}
