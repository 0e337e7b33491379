import { Injectable } from '@nestjs/common';
import { Database, Housekeeping, type SideTransaction, type Transaction } from '@rolebook/database';
import {
  type Actor,
  type UserDetails,
  userSubject,
  type UserUpdate,
  UserWatchers,
} from '@rolebook/directory';
import { digestOf, newSecret } from '@rolebook/passwords';
import { Settings } from '@rolebook/settings';
import { LessThan, Not } from 'typeorm';
import { Session } from './session.entity.js';

@Injectable()
export class SessionsService {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    housekeeping: Housekeeping,
    watchers: UserWatchers,
  ) {
    watchers.add(endOutdatedSessions);
    housekeeping.add(() => this.sweep());
  }

  /**
   * The new session's secret, unless the user's credential has just ended. `replaced` is the secret
   * that the browser has so far: it could never sign out of that session again.
   */
  async start(user: UserDetails, replaced?: string): Promise<string | undefined> {
    const secret = newSecret();
    return this.database.writeAside(async (tx) => {
      const { manager, now } = tx;
      // A password change that came in between would have missed this session.
      await manager.query(`SELECT id FROM users WHERE id = ? ${tx.forUpdate}`, [user.id]);
      if (!(await user.reload(manager))) return undefined;
      if (replaced) await endSession(tx, digestOf(replaced));
      await manager.insert(Session, {
        secretHash: digestOf(secret),
        userId: user.id,
        createdAt: now,
        lastUsedAt: now,
      });
      return secret;
    });
  }

  async end({ credential }: Actor): Promise<void> {
    if (credential.kind !== 'session') return;
    await this.database.writeAside((tx) => endSession(tx, credential.secretHash));
  }

  private async sweep(): Promise<void> {
    const { idleLimit, absoluteLimit } = this.settings.session;
    await this.database.write(({ manager, now }) =>
      manager.delete(Session, [
        { lastUsedAt: LessThan(now - idleLimit) },
        { createdAt: LessThan(now - absoluteLimit) },
      ]),
    );
  }
}

async function endSession(tx: SideTransaction, secretHash: string): Promise<void> {
  const session = await tx.manager.findOneBy(Session, { secretHash });
  if (!session) return;
  await tx.manager.delete(Session, { secretHash });
  tx.touch(userSubject(session.userId));
}

/** Spares the session in which someone changes their own password. */
async function endOutdatedSessions(
  tx: Transaction,
  { credential }: Actor,
  { before, after }: UserUpdate,
): Promise<void> {
  if (after.enabled && after.passwordVersion === before.passwordVersion) return;
  const spared = after.enabled && credential.kind === 'session' ? credential.secretHash : '';
  // On MySQL it also locks the gap in the index, where other users' sessions would go.
  const ended = { userId: after.id, secretHash: Not(spared) };
  tx.defer(() => tx.manager.delete(Session, ended));
}
