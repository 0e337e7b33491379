import { Injectable } from '@nestjs/common';
import { Database, purge, Sweep, type Transaction } from '@rolebook/database';
import {
  type Actor,
  Authorities,
  DAY_MS,
  enforce,
  HOUR_MS,
  isUpdate,
  OnUsersChanged,
  policy,
  type User,
  type UserChange,
  UserReader,
  type UserUpdate,
} from '@rolebook/directory';
import { MakesMailLink, Outbox } from '@rolebook/mail';
import { digestOf, newSecret } from '@rolebook/passwords';
import { SiteAddress } from '@rolebook/settings';
import { LessThanOrEqual, MoreThan } from 'typeorm';
import { PasswordLink } from './password-link.entity.js';

/** The secret goes in the query, which the request log leaves out. */
export const PASSWORD_LINK_PATH = '/login/password';

const LIFE_MS = { issued: 7 * DAY_MS, copied: 7 * DAY_MS, forgotten: HOUR_MS };

type Origin = Pick<PasswordLink, 'purpose' | 'issuerId'>;

/** Makes password links, and knows which of them still work. */
@Injectable()
export class PasswordLinkStore {
  constructor(
    private readonly database: Database,
    private readonly users: UserReader,
    private readonly outbox: Outbox,
    private readonly site: SiteAddress,
  ) {}

  @OnUsersChanged()
  async followUsers(tx: Transaction, changes: readonly UserChange[], actor: Actor): Promise<void> {
    for (const update of changes.filter(isUpdate)) {
      if (this.outbox.isEnabled && update.after.email !== update.before.email)
        enforce(policy.changeRecoveryEmail(actor, update.before));
      await endOutdatedLinks(tx, update);
    }
  }

  @MakesMailLink()
  async urlForMail(tx: Transaction, id: number): Promise<string | undefined> {
    return (await this.findHolder({ id }, tx)) && this.reveal(tx, id);
  }

  @Sweep()
  sweep(): Promise<void> {
    return purge(this.database, PasswordLink, { expiresAt: LessThanOrEqual(Date.now()) });
  }

  requireConfigured({ byMail }: { byMail: boolean }): void {
    this.site.require('links-need-public-url');
    if (byMail) this.outbox.requireEnabled();
  }

  /** A link that no one can use until it is revealed or mailed. */
  draft(tx: Transaction, user: User, origin: Origin): PasswordLink {
    const expiresAt = tx.now + LIFE_MS[origin.purpose];
    return {
      id: tx.next('password_links'),
      userId: user.id,
      ...origin,
      secretHash: null,
      expiresAt,
    };
  }

  /** The link's URL, with a secret that replaces any earlier one. */
  async reveal(tx: Transaction, id: number): Promise<string> {
    const secret = newSecret();
    await tx.manager.update(PasswordLink, { id }, { secretHash: digestOf(secret) });
    return `${this.site.require('links-need-public-url')}${PASSWORD_LINK_PATH}?secret=${secret}`;
  }

  /** Whose password the link sets, if it works: it must still be possible to issue and mail it. */
  async findHolder(
    which: { id: number } | { secretHash: string },
    tx?: Transaction,
  ): Promise<User | undefined> {
    const manager = tx?.manager ?? this.database.reader;
    const link = await manager.findOneBy(PasswordLink, {
      ...which,
      expiresAt: MoreThan(Date.now()),
    });
    if (!link) return undefined;
    const [user] = await this.users.byIds([link.userId], tx);
    if (!user?.enabled) return undefined;
    if (link.purpose !== 'copied' && !policy.receivePasswordLink(user).allowed) return undefined;
    if (link.issuerId === null) return user;
    const [issuer] = await this.users.byIds([link.issuerId], tx);
    return issuer?.enabled && policy.issuePasswordLink(linkActor(issuer), user).allowed
      ? user
      : undefined;
  }
}

/** A user who acts through a link. It is good only for the transaction that read them. */
export function linkActor({ id, username, grants, hasSecondFactor }: User): Actor {
  const actor: Actor = {
    id,
    username,
    authorities: Authorities.of(grants),
    hasSecondFactor,
    credential: { kind: 'link' },
    reload: async () => actor,
  };
  return actor;
}

async function endOutdatedLinks(tx: Transaction, { before, after }: UserUpdate): Promise<void> {
  const isOutdated =
    !after.enabled ||
    after.passwordVersion !== before.passwordVersion ||
    after.email !== before.email;
  if (isOutdated) await tx.manager.delete(PasswordLink, { userId: after.id });
}
