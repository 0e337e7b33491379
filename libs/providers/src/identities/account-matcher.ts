import { Injectable } from '@nestjs/common';
import type { Transaction } from '@rolebook/database';
import {
  draftUser,
  type FreshActor,
  parse,
  policy,
  type Reason,
  Refusal,
  RoleCatalogCache,
  RoleResolver,
  type User,
  userChanges,
  userFields,
  UserReader,
} from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import type { Account } from '../model/account.js';
import { Identity } from '../model/identity.entity.js';
import type { Provider } from '../model/provider.entity.js';
import { withGroupRoles } from './group-roles.js';
import { isSameEmail, vouchedEmails, whyNoneIsVouched } from './vouched-emails.js';

/** What a sign-in with an account comes to. */
export interface Match {
  /** Undefined at the first sign-in, which makes the link. */
  identity?: Identity;
  /** Undefined for a newcomer. */
  before?: User;
  /** With the roles that their groups give. */
  after: User;
}

/** The sign-in log names the user, if the refusal concerns one. */
export class AccountRefused extends Refusal {
  constructor(
    reason: Reason,
    readonly user?: User,
  ) {
    super('forbidden', reason);
  }
}

/** Decides which user an account at a provider stands for. It writes nothing. */
@Injectable()
export class AccountMatcher {
  constructor(
    private readonly users: UserReader,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  async match(
    tx: Transaction,
    actor: FreshActor,
    provider: Provider,
    account: Account,
  ): Promise<Match> {
    const catalog = await this.catalogs.within(tx);
    const identity = await findIdentity(tx, provider, account);
    const before = identity
      ? await this.users.get(identity.userId, tx)
      : await this.byEmail(tx, vouchedEmails(provider, account));
    if (before && !before.enabled) throw new AccountRefused({ code: 'user-disabled' }, before);
    const user =
      before ?? (await this.draft(tx, provider, account, new RoleResolver(catalog, tx, actor)));
    const after = withGroupRoles(user, provider, account.groups, catalog);
    if (before && !identity) await requireLinkable(tx, provider, before, after);
    return { identity, before, after };
  }

  private async byEmail(tx: Transaction, emails: readonly string[]): Promise<User | undefined> {
    const users = await this.users.byNames('email', emails, tx);
    return emails.flatMap((email) =>
      users.filter((user) => isSameEmail(user.email ?? '', email)),
    )[0];
  }

  private async draft(
    tx: Transaction,
    provider: Provider,
    account: Account,
    resolver: RoleResolver,
  ): Promise<User> {
    const [email] = vouchedEmails(provider, account);
    const username = email ?? account.memberName;
    if (!username) throw new AccountRefused(whyNoneIsVouched(provider, account));
    for (const field of ['username', 'email'] as const) {
      if ((await this.users.byNames(field, [username], tx)).length > 0)
        throw new AccountRefused({ code: 'name-belongs-to-another-user', account: username });
    }
    if (!provider.createUsers)
      throw new AccountRefused({ code: 'no-user-for-account', account: username });
    const fields = parse(userChanges, {
      username,
      email,
      // A name that Rolebook cannot store is no reason to keep someone out.
      firstName: userFields.firstName.safeParse(account.firstName).data,
      lastName: userFields.lastName.safeParse(account.lastName).data,
      roles: provider.roleIds.map((id) => ({ id })),
    });
    return draftUser(tx, fields, null, resolver);
  }
}

export async function findIdentity(
  { manager }: Transaction,
  { id: providerId }: Provider,
  { subject }: Account,
): Promise<Identity | undefined> {
  const subjectHash = digestOf(subject);
  return (await manager.findOneBy(Identity, { providerId, subjectHash })) ?? undefined;
}

/** Whether a verified email is enough to link an account to this user. */
async function requireLinkable(
  { manager }: Transaction,
  { id, title: provider }: Provider,
  before: User,
  after: User,
): Promise<void> {
  const links = await manager.findBy(Identity, { userId: before.id });
  if (links.some(({ providerId }) => providerId === id))
    throw new AccountRefused({ code: 'user-linked-to-another-account', provider }, before);
  // A helpdesk could make a user with an admin's email, and wait for the groups to promote it.
  // Whoever has been signed in as that user may have left a token or a passkey behind.
  const hasOtherWayIn =
    before.passwordHash !== null || before.lastSeenAt !== null || links.length > 0;
  if (policy.controlsUsers(before) || (hasOtherWayIn && policy.controlsUsers(after)))
    throw new AccountRefused({ code: 'link-from-account', provider }, before);
}
