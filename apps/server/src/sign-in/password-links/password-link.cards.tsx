import { Injectable } from '@nestjs/common';
import { PasswordLinksService } from '@rolebook/credentials';
import { type Actor, policy, User, type UserDetails } from '@rolebook/directory';
import type { Actions } from '@rolebook/hypermedia';
import { ActionForm, Card, InEnglish, Link, type SignInQuery, useText } from '@rolebook/web';
import type { VNode } from 'preact';
import { UserCard } from '../../users/pages/user.page.js';
import { LoginOption } from '../login/login.page.js';
import { FORGOT_PATH } from './link.pages.js';

/** What password links add to a user's page and to the sign-in page. */
@Injectable()
export class PasswordLinkCards {
  constructor(private readonly links: PasswordLinksService) {}

  /** Shown only for an admin, since an unconfirmed email changes nothing for anyone else. */
  @UserCard(4)
  unconfirmedEmail(user: User, _actor: Actor, { 'confirm-email': action }: Actions): VNode | null {
    if (policy.receivePasswordLink(user).allowed) return null;
    return (
      <InEnglish>
        <Card title="Unconfirmed email">
          <p class="notice warning">
            No admin has confirmed that <strong>{user.email}</strong> belongs to {user.username}, so
            no password link is mailed there. Whoever reads that mailbox could otherwise become an
            admin.
          </p>
          <p class="hint">
            {action
              ? `Ask ${user.username} in some other way than by mail before you confirm it.`
              : 'Another admin can confirm it on this page.'}
          </p>
          <ActionForm action={action} class="below single" />
        </Card>
      </InEnglish>
    );
  }

  @UserCard(5)
  newLink(user: User, _actor: Actor, { 'password-link': action }: Actions): VNode | null {
    if (!action) return null;
    const wording = { mail: { hint: `To ${user.email}. Otherwise you get it to copy.` } };
    return (
      <Card title="Invitation or reset">
        <p class="hint">
          A link lets {user.username} choose a password. It works once, lasts 7 days and ends any
          earlier one.
        </p>
        <ActionForm action={action} wording={wording} class="below single" />
      </Card>
    );
  }

  @LoginOption(90)
  forgot(_query: SignInQuery, user?: UserDetails): VNode | null {
    if (user || !this.links.canMail) return null;
    return <ForgotLink />;
  }
}

function ForgotLink(): VNode {
  const t = useText();
  return (
    <p>
      <Link to={FORGOT_PATH}>{t('Forgot your password?')}</Link>
    </p>
  );
}
