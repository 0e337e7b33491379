import type { Transaction } from '@rolebook/database';
import type { Translate } from '@rolebook/languages';
import { MoreThan } from 'typeorm';
import { MailCount } from './mail-count.entity.js';

/** Limits the mails that share its name, such as `{ name: 'factor-added:42', perHour: 5, t }`. */
export interface MailCap {
  name: string;
  perHour: number;
  /** In the recipient's language, for the line that ends the last mail. */
  t: Translate;
}

const WINDOW_MS = 60 * 60_000;

/** Counts a mail. Returns the text to send, which says so if it is the last, or nothing if over the cap. */
export async function withinCap(
  { manager, now }: Transaction,
  { name, perHour, t }: MailCap,
  body: string,
): Promise<string | undefined> {
  const count = await manager.findOneBy(MailCount, { name, expiresAt: MoreThan(now) });
  const mails = (count?.mails ?? 0) + 1;
  if (mails > perHour) return undefined;
  const expiresAt = count?.expiresAt ?? now + WINDOW_MS;
  await manager.upsert(MailCount, { name, mails, expiresAt }, ['name']);
  if (mails < perHour) return body;
  const last = t('You get no more mails of this kind until {time}.', { time: t.time(expiresAt) });
  return `${body}\n\n${last}`;
}
