import type { Look } from '@rolebook/appearance';
import type { User } from '@rolebook/directory';
import type { MailDraft } from '@rolebook/mail';
import type { PasswordLink } from './password-link.entity.js';

/** The outbox puts the link's URL below the body. */
export function linkMail(
  user: User,
  recipient: string,
  link: PasswordLink,
  { name }: Look,
): MailDraft {
  const isInvitation = link.purpose === 'issued' && user.passwordHash === null;
  const opening = isInvitation
    ? `An account has been made for you, with the username "${user.username}".`
    : link.purpose === 'issued'
      ? `An administrator has sent you a link for your account "${user.username}".`
      : `Someone has asked for a new password for your account "${user.username}". If it was not you, ignore this mail.`;
  return {
    kind: isInvitation ? 'invitation' : 'reset',
    recipient,
    subject: isInvitation ? `Your invitation to ${name}` : `Choose a new ${name} password`,
    body: `${opening}\n\nChoose your password at the link below. It works once, until ${new Date(link.expiresAt).toUTCString()}.`,
    linkId: link.id,
    expiresAt: link.expiresAt,
  };
}
