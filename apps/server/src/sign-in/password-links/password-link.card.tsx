import { Injectable } from '@nestjs/common';
import { newPasswordLink, PasswordLinksService } from '@rolebook/credentials';
import { type Actor, policy, type User } from '@rolebook/directory';
import { type Action, fieldsOf } from '@rolebook/hypermedia';
import { SiteAddress } from '@rolebook/settings';
import { ActionForm, Card, offer } from '@rolebook/web';
import type { VNode } from 'preact';

@Injectable()
export class PasswordLinkCard {
  constructor(
    private readonly links: PasswordLinksService,
    private readonly site: SiteAddress,
  ) {}

  action(user: User, actor: Actor): Action | undefined {
    if (!user.enabled || !this.site.url) return undefined;
    return offer(policy.issuePasswordLink(actor, user), () => ({
      title: 'Make a link',
      method: 'POST',
      target: `/users/${user.id}/password-link`,
      fields: this.links.canMailTo(user) ? fieldsOf(newPasswordLink) : [],
    }));
  }

  render(user: User, actor: Actor): VNode | null {
    const action = this.action(user, actor);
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
}
