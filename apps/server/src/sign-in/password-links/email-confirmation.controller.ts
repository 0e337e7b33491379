import { Post } from '@nestjs/common';
import {
  type EmailConfirmation,
  emailConfirmation,
  type UserDetails,
  UsersService,
} from '@rolebook/directory';
import {
  AdminOnly,
  Caller,
  FormOn,
  Id,
  Input,
  ResourceController,
  ReturnsNothing,
} from '@rolebook/web';
import { toUserPage, UserPage } from '../../users/pages/user.page.js';

@ResourceController('users/:id/email-confirmation', 'Users')
export class EmailConfirmationController {
  constructor(private readonly users: UsersService) {}

  @Post()
  @AdminOnly()
  @ReturnsNothing("Confirm that another user's email is theirs")
  @FormOn(UserPage, { notice: 'The email was confirmed.', next: toUserPage })
  confirm(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(emailConfirmation) input: EmailConfirmation,
  ): Promise<void> {
    return this.users.confirmEmail(actor, id, input);
  }
}
