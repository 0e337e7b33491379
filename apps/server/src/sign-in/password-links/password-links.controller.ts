import { Post } from '@nestjs/common';
import { type NewPasswordLink, newPasswordLink, PasswordLinksService } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import {
  Caller,
  FormOn,
  Id,
  OptionalInput,
  Requires,
  ResourceController,
  Returns,
} from '@rolebook/web';
import { UserPage } from '../../users/pages/user.page.js';
import { PasswordLinkDto, SHOWING_LINK, toLinkResource } from '../../users/password-link.dto.js';

@ResourceController('users/:id/password-link', 'Users')
export class PasswordLinksController {
  constructor(private readonly links: PasswordLinksService) {}

  @Post()
  @Requires('users:write')
  @Returns('Make a link with which a user chooses their password', PasswordLinkDto, [201])
  @FormOn(UserPage, { notice: 'A password link was made.', ...SHOWING_LINK })
  async issue(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @OptionalInput(newPasswordLink) input: NewPasswordLink,
  ): Promise<Resource<PasswordLinkDto>> {
    return toLinkResource(await this.links.issue(actor, id, input));
  }
}
