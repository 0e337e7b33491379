import { Injectable } from '@nestjs/common';
import { OnSessionsRevoked, OnSignedOut } from '@rolebook/credentials';
import {
  batchesOf,
  type Condition,
  isIn,
  joined,
  type SideTransaction,
  type Transaction,
} from '@rolebook/database';
import { OnUsersChanged, type UserChange } from '@rolebook/directory';
import { type ApplicationSession, scopesOf, sidOf } from './application-session.entity.js';
import { lockSessions } from './lock-sessions.js';
import { LogoutOutbox } from '../logout/logout-outbox.js';

/** Ends application sessions, and writes a logout for each whose application takes them. */
@Injectable()
export class SessionEndings {
  constructor(private readonly outbox: LogoutOutbox) {}

  /** With `offline_access` the tokens go on, as the specification asks. So do those of other applications. */
  @OnSignedOut()
  async followSignOut(tx: SideTransaction, userId: number, sessionHash: string): Promise<void> {
    const ended = await this.tell(tx, ofSession(userId, sessionHash));
    const online = ended.filter((session) => !scopesOf(session).includes('offline_access'));
    for (const batch of batchesOf(online))
      await tx.manager.delete(
        'oidc_grants',
        batch.map(({ grantId }) => grantId),
      );
  }

  @OnSessionsRevoked()
  followRevocation(tx: Transaction, userId: number, sessionHash?: string): Promise<void> {
    return this.end(tx, sessionHash ? ofSession(userId, sessionHash) : ['user_id = ?', userId]);
  }

  /** The rows go with their users. */
  @OnUsersChanged()
  async followDeletions(tx: Transaction, changes: readonly UserChange[]): Promise<void> {
    const ids = changes.flatMap(({ before, after }) => (before && !after ? [before.id] : []));
    for (const batch of batchesOf(ids)) await this.tell(tx, isIn('user_id', batch));
  }

  /** Their tokens end too. */
  async end(tx: SideTransaction, condition: Condition): Promise<void> {
    await this.tell(tx, condition);
    const [isMeant, ...values] = condition;
    await tx.manager.query(`DELETE FROM oidc_grants WHERE ${isMeant}`, values);
  }

  /** Returns the sessions whose applications will be told. */
  private async tell(tx: SideTransaction, condition: Condition): Promise<ApplicationSession[]> {
    const recipients = await this.outbox.recipients(tx.manager);
    if (recipients.length === 0) return [];
    const sessions = await lockSessions(
      tx,
      joined([condition, isIn('application_id', recipients)], 'AND'),
    );
    await this.outbox.add(
      tx,
      sessions.map(({ applicationId, userId, grantId }) => ({
        applicationId,
        userId,
        sid: sidOf(grantId),
      })),
    );
    return sessions;
  }
}

function ofSession(userId: number, sessionHash: string): Condition {
  return ['user_id = ? AND session_hash = ?', userId, sessionHash];
}
