import { Post } from '@nestjs/common';
import { noFields } from '@rolebook/applications';
import { SessionsService } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import {
  Caller,
  FormOn,
  Id,
  OptionalInput,
  ResourceController,
  ReturnsNothing,
  SelfOr,
} from '@rolebook/web';
import { toUserPage, UserPage } from '../../users/pages/user.page.js';

@ResourceController('users/:id/sign-out', 'Sessions')
export class SignOutController {
  constructor(private readonly sessions: SessionsService) {}

  @Post()
  @SelfOr('users:write')
  @ReturnsNothing("End all of a user's sessions and application sessions")
  @FormOn(UserPage, { notice: translatable('All sessions were ended.'), next: toUserPage })
  signOut(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @OptionalInput(noFields) _input: object,
  ): Promise<void> {
    return this.sessions.endAll(actor, id);
  }
}
