import { Injectable } from '@nestjs/common';
import { Database, purge, Sweep, type Transaction } from '@rolebook/database';
import {
  type AuditAction,
  type AuditEntry,
  AuditTrail,
  changesBetween,
  DAY_MS,
  type FreshActor,
  Refusal,
  User,
  userTarget,
} from '@rolebook/directory';
import { In, LessThan } from 'typeorm';
import { SecurityNotices } from '../notices/security-notices.js';
import { SessionStore } from '../sessions/session-store.js';
import { Session } from '../sessions/session.entity.js';
import { requireWayToSignIn } from '../user-details/ways-to-sign-in.js';
import { withEarlierMethods } from '../user-details/proof.js';
import { CodeFailures } from './code-failures.entity.js';
import { Factor } from './factor.entity.js';
import { RecoveryCode } from './recovery-code.entity.js';
import { replaceRecoveryCodes } from './recovery-codes.js';

const MAX_FACTORS_PER_USER = 20;
const UNCONFIRMED_LIFE_MS = DAY_MS;

type Draft = Pick<Factor, 'type' | 'name'> &
  Partial<Pick<Factor, 'seed' | 'passkey' | 'passkeyHash' | 'counter'>>;

/** Every change to a user's factors goes through here, so each is audited and the rest follows. */
@Injectable()
export class FactorWriter {
  constructor(
    private readonly audit: AuditTrail,
    private readonly notices: SecurityNotices,
    private readonly sessions: SessionStore,
    private readonly database: Database,
  ) {}

  @Sweep()
  sweep(): Promise<void> {
    return purge(this.database, Factor, {
      confirmed: false,
      createdAt: LessThan(Date.now() - UNCONFIRMED_LIFE_MS),
    });
  }

  async insert(tx: Transaction, actor: FreshActor, owner: User, draft: Draft): Promise<Factor> {
    if ((await tx.manager.countBy(Factor, { userId: owner.id })) >= MAX_FACTORS_PER_USER) {
      throw new Refusal('conflict', { code: 'too-many-factors', max: MAX_FACTORS_PER_USER });
    }
    const factor: Factor = {
      id: tx.next('factors'),
      userId: owner.id,
      confirmed: false,
      seed: null,
      passkey: null,
      passkeyHash: null,
      counter: 0,
      createdAt: tx.now,
      lastUsedAt: null,
      ...draft,
    };
    await tx.manager.insert(Factor, factor);
    await this.audit.record(tx, actor, [factorEvent('factor.created', owner, factor)]);
    return factor;
  }

  /** Makes the factor count. Gives recovery codes if it is the owner's first. */
  async confirm(
    tx: Transaction,
    actor: FreshActor,
    owner: User,
    factor: Factor,
  ): Promise<string[] | undefined> {
    factor.confirmed = true;
    await tx.manager.update(
      Factor,
      { id: factor.id },
      { confirmed: true, counter: factor.counter },
    );
    await this.audit.record(tx, actor, [factorEvent('factor.confirmed', owner, factor)]);
    await this.notices.tell(tx, owner, 'factor-added');
    if (owner.hasSecondFactor) return undefined;
    await tx.manager.update(User, { id: owner.id }, { hasSecondFactor: true });
    // This session has just proved the factor. The others have not.
    this.sessions.revokeAll(tx, owner.id, actor);
    const methods = withEarlierMethods(actor, [factor.type === 'totp' ? 'otp' : 'hwk', 'mfa']);
    await tx.manager.update(Session, { userId: owner.id }, { methods });
    return replaceRecoveryCodes(tx, owner.id);
  }

  async remove(tx: Transaction, actor: FreshActor, owner: User, factors: Factor[]): Promise<void> {
    const { manager } = tx;
    const userId = owner.id;
    await manager.delete(Factor, { id: In(factors.map(({ id }) => id)) });
    if (factors.some(({ passkey }) => passkey)) await requireWayToSignIn(manager, actor, owner);
    await this.audit.record(
      tx,
      actor,
      factors.map((factor) => factorEvent('factor.removed', owner, factor)),
    );
    const wasInUse = factors.some(({ confirmed }) => confirmed);
    if (wasInUse) await this.notices.tell(tx, owner, 'factor-removed');
    // A factor is often removed because its device is lost, and that may be signed in.
    if (wasInUse || actor.id !== userId) this.sessions.revokeAll(tx, userId, actor);
    if (await manager.existsBy(Factor, { userId, confirmed: true })) return;
    await manager.update(User, { id: userId }, { hasSecondFactor: false });
    await manager.delete(RecoveryCode, { userId });
    await manager.delete(CodeFailures, { userId });
  }

  async replaceCodes(tx: Transaction, actor: FreshActor, owner: User): Promise<string[]> {
    await this.audit.record(tx, actor, [
      { action: 'recovery-codes.replaced', target: userTarget(owner), changes: {} },
    ]);
    await this.notices.tell(tx, owner, 'codes-replaced');
    return replaceRecoveryCodes(tx, owner.id);
  }
}

function factorEvent(
  action: AuditAction & `factor.${string}`,
  owner: User,
  { id, name, type }: Factor,
): AuditEntry {
  const fields = { factor: name, factorId: id, type };
  const changes =
    action === 'factor.removed'
      ? changesBetween(fields, undefined)
      : changesBetween(undefined, fields);
  return { action, target: userTarget(owner), changes };
}
