import { Injectable } from '@nestjs/common';
import { requireWayToSignIn, SecurityNotices, SessionStore } from '@rolebook/credentials';
import type { Transaction } from '@rolebook/database';
import {
  AuditTrail,
  changesBetween,
  cutToLine,
  type FreshActor,
  type User,
  userTarget,
} from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import type { Account } from '../model/account.js';
import { Identity } from '../model/identity.entity.js';
import type { Provider } from '../model/provider.entity.js';

/** Every change to one user's links goes through here, so each is audited. */
@Injectable()
export class IdentityWriter {
  constructor(
    private readonly audit: AuditTrail,
    private readonly notices: SecurityNotices,
    private readonly sessions: SessionStore,
  ) {}

  async link(
    tx: Transaction,
    actor: FreshActor,
    owner: User,
    provider: Provider,
    account: Account,
  ): Promise<Identity> {
    const { subject } = account;
    const identity: Identity = {
      id: tx.next('identities'),
      userId: owner.id,
      providerId: provider.id,
      subject,
      subjectHash: digestOf(subject),
      label: labelOf(account),
      createdAt: tx.now,
      lastUsedAt: null,
    };
    await tx.manager.insert(Identity, identity);
    const changes = changesBetween(undefined, auditedFields(identity, provider));
    await this.audit.record(tx, actor, [
      { action: 'identity.linked', target: userTarget(owner), changes },
    ]);
    const isNewcomer = owner.createdAt === tx.now;
    if (!isNewcomer) await this.notices.tell(tx, owner, 'account-linked');
    return identity;
  }

  async noteUse(tx: Transaction, { id }: Identity, account: Account): Promise<void> {
    await tx.manager.update(Identity, { id }, { label: labelOf(account), lastUsedAt: tx.now });
  }

  async unlink(
    tx: Transaction,
    actor: FreshActor,
    owner: User,
    provider: Provider,
    identity: Identity,
  ): Promise<void> {
    await tx.manager.delete(Identity, { id: identity.id });
    if (provider.enabled) await requireWayToSignIn(tx.manager, actor, owner);
    const changes = changesBetween(auditedFields(identity, provider), undefined);
    await this.audit.record(tx, actor, [
      { action: 'identity.unlinked', target: userTarget(owner), changes },
    ]);
    // A link is often removed because the account is in other hands, which may be signed in.
    this.sessions.revokeAll(tx, owner.id, actor);
  }
}

function labelOf({ email, memberName }: Account): string | null {
  return cutToLine(memberName ?? email, 255);
}

function auditedFields(
  { subject, label }: Identity,
  { name }: Provider,
): Record<string, string | null> {
  return { provider: name, subject, account: label };
}
