import { type Actor, emailConfirmation, policy, type User } from '@rolebook/directory';
import { type Action, fieldsOf, withOverrides } from '@rolebook/hypermedia';
import { ActionForm, Card, offer } from '@rolebook/web';
import type { VNode } from 'preact';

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

/** Shown only for an admin, since an unconfirmed email changes nothing for anyone else. */
export function emailConfirmationCard(user: User, actor: Actor): VNode | null {
  if (policy.receivePasswordLink(user).allowed) return null;
  const action = confirmEmailAction(user, actor);
  return (
    <Card title="Unconfirmed email">
      <p class="notice warning">
        No admin has confirmed that <strong>{user.email}</strong> belongs to {user.username}, so no
        password link is mailed there. Whoever reads that mailbox could otherwise become an admin.
      </p>
      <p class="hint">
        {action
          ? `Ask ${user.username} in some other way than by mail before you confirm it.`
          : 'Another admin can confirm it on this page.'}
      </p>
      <ActionForm action={action} class="below single" />
    </Card>
  );
}
