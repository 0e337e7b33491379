import { newPasswordLink } from '@rolebook/credentials';
import { type Actor, emailConfirmation, policy, User } from '@rolebook/directory';
import { type Action, fieldsOf, withOverrides } from '@rolebook/hypermedia';
import { offer } from '@rolebook/web';

export function passwordLinkAction(user: User, actor: Actor, canMail: boolean): Action | undefined {
  if (!user.enabled) return undefined;
  return offer(policy.issuePasswordLink(actor, user), () => ({
    title: 'Make a link',
    method: 'POST',
    target: `/users/${user.id}/password-link`,
    fields: canMail ? fieldsOf(newPasswordLink) : [],
  }));
}

export function confirmEmailAction(user: User, actor: Actor): Action | undefined {
  if (!user.hasUnconfirmedEmail) return undefined;
  return offer(policy.confirmEmail(actor, user), () => ({
    title: 'Confirm this email',
    method: 'POST',
    target: `/users/${user.id}/email-confirmation`,
    fields: withOverrides(fieldsOf(emailConfirmation), () => ({
      type: 'hidden',
      value: user.email,
    })),
  }));
}
