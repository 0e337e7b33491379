import { Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import type { Transaction } from '@rolebook/database';
import { DAY_MS, isUpdate, OnUsersChanged, type User, type UserChange } from '@rolebook/directory';
import { Outbox } from '@rolebook/mail';

const NOTICE_LIFE_MS = 3 * DAY_MS;
/** For each user and each kind of notice, so that a flood of one kind cannot hide another. */
const MAX_PER_HOUR = 5;

const NOTICES = {
  'password-changed': ['Your {name} password was changed', 'has a new password'],
  'email-changed': ['Your email in {name} was changed', 'no longer has this email'],
  'factor-added': ['A second factor was added in {name}', 'has a new second factor'],
  'factor-removed': ['A second factor was removed in {name}', 'has lost a second factor'],
  'codes-replaced': ['Your {name} recovery codes were replaced', 'has new recovery codes'],
} as const;

/** Tells people by mail when the way into their account changes, so that a takeover is noticed. */
@Injectable()
export class SecurityNotices {
  constructor(
    private readonly outbox: Outbox,
    private readonly appearance: AppearanceCache,
  ) {}

  @OnUsersChanged()
  async tellOfChanges(tx: Transaction, changes: readonly UserChange[]): Promise<void> {
    for (const { before, after } of changes.filter(isUpdate)) {
      if (after.passwordVersion !== before.passwordVersion)
        await this.tell(tx, after, 'password-changed');
      // To the old address, since whoever has the new one can ask for a password link.
      if (after.email?.toLowerCase() !== before.email?.toLowerCase())
        await this.tell(tx, before, 'email-changed');
    }
  }

  /** Does nothing without a mail server or an address. */
  async tell(tx: Transaction, user: User, what: keyof typeof NOTICES): Promise<void> {
    if (!this.outbox.isEnabled || !user.email) return;
    const [subject, change] = NOTICES[what];
    const { name } = await this.appearance.current();
    const body =
      `Your account "${user.username}" ${change}, as of ${new Date(tx.now).toUTCString()}.\n\n` +
      'If you did not do this or ask for it, tell your administrator at once.';
    const cap = { name: `${what}:${user.id}`, perHour: MAX_PER_HOUR };
    await this.outbox.add(tx, [
      {
        recipient: user.email,
        subject: subject.replace('{name}', () => name),
        body,
        cap,
        linkId: null,
        expiresAt: tx.now + NOTICE_LIFE_MS,
      },
    ]);
  }
}
