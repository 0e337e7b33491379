import type { Look } from '@rolebook/appearance';
import type { User } from '@rolebook/directory';
import { translatorFor } from '@rolebook/languages';
import type { MailDraft } from '@rolebook/mail';
import type { PasswordLink } from './password-link.entity.js';

/** The outbox puts the link's URL below the body. */
export function linkMail(
  user: User,
  recipient: string,
  link: PasswordLink,
  { name, language }: Look,
): MailDraft {
  const isInvitation = link.purpose === 'issued' && user.passwordHash === null;
  const t = translatorFor(user.language, language);
  const { username } = user;
  const opening = isInvitation
    ? t('An account has been made for you, with the username "{username}".', { username })
    : link.purpose === 'issued'
      ? t('An administrator has sent you a link for your account "{username}".', { username })
      : t(
          'Someone has asked for a new password for your account "{username}". If it was not you, ignore this mail.',
          { username },
        );
  const advice = t('Choose your password at the link below. It works once, until {time}.', {
    time: t.time(link.expiresAt),
  });
  return {
    kind: isInvitation ? 'invitation' : 'reset',
    recipient,
    subject: isInvitation
      ? t('Your invitation to {name}', { name })
      : t('Choose a new {name} password', { name }),
    body: `${opening}\n\n${advice}`,
    linkId: link.id,
    expiresAt: link.expiresAt,
  };
}
