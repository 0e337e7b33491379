import { Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import type { Transaction } from '@rolebook/database';
import { DAY_MS, isUpdate, OnUsersChanged, type User, type UserChange } from '@rolebook/directory';
import { type Translate, translatorFor } from '@rolebook/languages';
import { Outbox } from '@rolebook/mail';

const NOTICE_LIFE_MS = 3 * DAY_MS;
/** For each user and each kind of notice, so that a flood of one kind cannot hide another. */
const MAX_PER_HOUR = 5;

type Values = { name: string; username: string; time: string };

const NOTICES = {
  'password-changed': (t, values) => [
    t('Your {name} password was changed', values),
    t('Your account "{username}" has a new password, as of {time}.', values),
  ],
  'email-changed': (t, values) => [
    t('Your email in {name} was changed', values),
    t('Your account "{username}" no longer has this email, as of {time}.', values),
  ],
  'factor-added': (t, values) => [
    t('A second factor was added in {name}', values),
    t('Your account "{username}" has a new second factor, as of {time}.', values),
  ],
  'factor-removed': (t, values) => [
    t('A second factor was removed in {name}', values),
    t('Your account "{username}" has lost a second factor, as of {time}.', values),
  ],
  'account-linked': (t, values) => [
    t('A way to sign in was added in {name}', values),
    t(
      'Your account "{username}" is linked to an account at another service, as of {time}.',
      values,
    ),
  ],
  'codes-replaced': (t, values) => [
    t('Your {name} recovery codes were replaced', values),
    t('Your account "{username}" has new recovery codes, as of {time}.', values),
  ],
} satisfies Record<string, (t: Translate, values: Values) => [subject: string, change: string]>;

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
    const { name, language } = await this.appearance.current();
    const t = translatorFor(user.language, language);
    const [subject, change] = NOTICES[what](t, {
      name,
      username: user.username,
      time: t.time(tx.now),
    });
    const advice = t('If you did not do this or ask for it, tell your administrator at once.');
    const body = `${change}\n\n${advice}`;
    const cap = { name: `${what}:${user.id}`, perHour: MAX_PER_HOUR, t };
    await this.outbox.add(tx, [
      {
        recipient: user.email,
        subject,
        body,
        cap,
        linkId: null,
        expiresAt: tx.now + NOTICE_LIFE_MS,
      },
    ]);
  }
}
