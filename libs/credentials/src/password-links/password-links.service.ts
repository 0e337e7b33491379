import { Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import { Database, insertMany, type Transaction } from '@rolebook/database';
import {
  type Actor,
  type AuditEntry,
  AuditTrail,
  BulkChanges,
  changesBetween,
  enforce,
  formatIso,
  type FreshActor,
  policy,
  Refusal,
  type User,
  type UserChanges,
  UserEditor,
  UserReader,
  UsersService,
  userTarget,
  withFreshActor,
} from '@rolebook/directory';
import { Outbox } from '@rolebook/mail';
import { digestOf, Passwords } from '@rolebook/passwords';
import { attemptOf, Throttle } from '../throttle/throttle.js';
import { linkMail } from './link-mail.js';
import { linkActor, PasswordLinkStore } from './password-link-store.js';
import { PasswordLink } from './password-link.entity.js';
import type { NewPasswordLink } from './password-link.schemas.js';

export interface IssuedLink {
  user: User;
  /** Null if the link is mailed. */
  url: string | null;
  expiresAt: number;
}

/** Invitations and resets: a link with which a user chooses their own password. */
@Injectable()
export class PasswordLinksService {
  constructor(
    private readonly database: Database,
    private readonly store: PasswordLinkStore,
    private readonly users: UsersService,
    private readonly bulk: BulkChanges,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
    private readonly passwords: Passwords,
    private readonly throttle: Throttle,
    private readonly outbox: Outbox,
    private readonly audit: AuditTrail,
    private readonly appearance: AppearanceCache,
  ) {}

  get canMail(): boolean {
    return this.outbox.isEnabled;
  }

  canMailTo(user: User): boolean {
    return this.canMail && user.email !== null && policy.receivePasswordLink(user).allowed;
  }

  issue(caller: Actor, userId: number, { mail = false }: NewPasswordLink): Promise<IssuedLink> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) =>
        this.issueFor(tx, actor, await this.reader.get(userId, tx), mail),
      ),
    );
  }

  /** Adds a user with a link in place of a password. It is mailed if it can be. */
  invite(caller: Actor, input: UserChanges): Promise<IssuedLink> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const user = await this.users.insert(tx, actor, input, null);
        return this.issueFor(tx, actor, user);
      }),
    );
  }

  /** A link for each of these users or for none, mailed where it can be. */
  inviteEach(caller: Actor, ids: readonly number[]): Promise<IssuedLink[]> {
    return this.database.write(
      withFreshActor(caller, (tx, actor) =>
        this.bulk.each(tx, actor, ids, (user) => this.issueFor(tx, actor, user)),
      ),
    );
  }

  /** Mails a link to each of these new users, who are enabled and have an email. */
  async mailImported(tx: Transaction, actor: FreshActor, users: readonly User[]): Promise<void> {
    this.store.requireConfigured({ byMail: true });
    if (tx.isDryRun) return;
    const drafts = users.map((user) => ({ user, link: this.draft(tx, actor, user, true) }));
    await this.save(tx, actor, drafts, true);
  }

  /** Spends nothing, so a mail scanner that opens the link does no harm. */
  async holderOf(secret: string, tx?: Transaction): Promise<User> {
    const user = await this.store.findHolder({ secretHash: digestOf(secret) }, tx);
    if (!user) throw new Refusal('not-found', { code: 'link-ended' });
    return user;
  }

  /** The new password ends the user's links and sessions, as any other does. */
  async use(secret: string, password: string, address: string): Promise<void> {
    const { username } = await this.holderOf(secret);
    const passwordHash = await this.passwords.hash(password);
    await this.database.write(async (tx) => {
      const before = await this.holderOf(secret, tx);
      await withFreshActor(linkActor(before), async (_tx, actor) => {
        await this.audit.record(tx, actor, [
          { action: 'password-link.used', target: userTarget(before), changes: {} },
        ]);
        await this.editor.update(tx, actor, [
          { before, after: { ...before, passwordHash }, isConfirmed: true },
        ]);
      })(tx);
    });
    await this.throttle.forgive(attemptOf(username, address, 'sign-in'));
  }

  private async issueFor(
    tx: Transaction,
    actor: FreshActor,
    user: User,
    byMail = this.canMailTo(user),
  ): Promise<IssuedLink> {
    const link = this.draft(tx, actor, user, byMail);
    this.store.requireConfigured({ byMail });
    if (!user.enabled) throw new Refusal('conflict', { code: 'link-for-disabled-user' });
    if (byMail && !user.email) throw Refusal.invalid('mail', { code: 'user-has-no-email' });
    await tx.manager.delete(PasswordLink, { userId: user.id });
    await this.save(tx, actor, [{ user, link }], byMail);
    return {
      user,
      url: byMail ? null : await this.store.reveal(tx, link.id),
      expiresAt: link.expiresAt,
    };
  }

  private draft(tx: Transaction, actor: FreshActor, user: User, byMail: boolean): PasswordLink {
    enforce(policy.issuePasswordLink(actor, user));
    const mailing = policy.receivePasswordLink(user);
    if (byMail && !mailing.allowed) throw new Refusal('conflict', mailing.reason);
    return this.store.draft(tx, user, {
      purpose: byMail ? 'issued' : 'copied',
      issuerId: actor.id,
    });
  }

  private async save(
    tx: Transaction,
    actor: FreshActor,
    drafts: readonly { user: User; link: PasswordLink }[],
    byMail: boolean,
  ): Promise<void> {
    await insertMany(
      tx.manager,
      PasswordLink,
      drafts.map(({ link }) => link),
    );
    const look = await this.appearance.current();
    await this.outbox.add(
      tx,
      drafts.flatMap(({ user, link }) =>
        byMail && user.email ? [linkMail(user, user.email, link, look)] : [],
      ),
    );
    const events = drafts.map(({ user, link }): AuditEntry => ({
      action: 'password-link.created',
      target: userTarget(user),
      changes: changesBetween(undefined, {
        mailedTo: byMail ? user.email : null,
        expiresAt: formatIso(link.expiresAt),
      }),
    }));
    await this.audit.record(tx, actor, events);
  }
}
