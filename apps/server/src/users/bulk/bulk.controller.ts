import { Post } from '@nestjs/common';
import { PasswordLinksService } from '@rolebook/credentials';
import { type BulkChange, bulkChange, BulkChanges, type UserDetails } from '@rolebook/directory';
import { type Resource, withQuery } from '@rolebook/hypermedia';
import {
  Caller,
  counted,
  filledQuery,
  FormOn,
  Input,
  Requires,
  ResourceController,
  Returns,
  TakesQuery,
} from '@rolebook/web';
import { UsersPage } from '../pages/users.page.js';
import { BulkResultDto, toBulkResource } from './bulk.dto.js';
import { invitationsView } from './invitations.page.js';

const DONE = {
  grant: 'Granted the role to',
  revoke: 'Revoked the role from',
  disable: 'Disabled',
  enable: 'Enabled',
  invite: 'Invited',
};

@ResourceController('users/bulk', 'Users')
export class BulkController {
  constructor(
    private readonly changes: BulkChanges,
    private readonly links: PasswordLinksService,
  ) {}

  /** A page sends the query of its list along, to come back to it. */
  @Post()
  @Requires('users:write')
  @TakesQuery(true)
  @Returns('Grant, revoke, disable, enable or invite many users, all or nothing', BulkResultDto)
  @FormOn(UsersPage, {
    noticeOf: ({ data }: Resource<BulkResultDto>) =>
      `${DONE[data.action]} ${counted(data.changed, 'user')}.`,
    viewOf: invitationsView,
    next: ({ query }) => withQuery('/users', filledQuery({ query })),
  })
  async apply(
    @Caller() actor: UserDetails,
    @Input(bulkChange) { action, ...change }: BulkChange,
  ): Promise<Resource<BulkResultDto>> {
    if (action !== 'invite')
      return toBulkResource(action, await this.changes.apply(actor, { action, ...change }));
    const links = await this.links.inviteEach(actor, change.users);
    return toBulkResource(action, links.length, links);
  }
}
