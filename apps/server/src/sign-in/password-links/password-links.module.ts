import { Module } from '@nestjs/common';
import { PasswordLinksService } from '@rolebook/credentials';
import { UserCards, UserExtensions } from '../../users/user-extensions.js';
import { UsersModule } from '../../users/users.module.js';
import { LoginModule } from '../login/login.module.js';
import { LoginOptions } from '../login/login.page.js';
import { ChoosePasswordController } from './choose-password.controller.js';
import { confirmEmailAction, emailConfirmationCard } from './email-confirmation.card.js';
import { EmailConfirmationController } from './email-confirmation.controller.js';
import { ForgotController } from './forgot.controller.js';
import { forgotOption } from './link.pages.js';
import { PasswordLinkCard } from './password-link.card.js';
import { PasswordLinksController } from './password-links.controller.js';

@Module({
  imports: [LoginModule, UsersModule],
  controllers: [
    ChoosePasswordController,
    EmailConfirmationController,
    ForgotController,
    PasswordLinksController,
  ],
  providers: [PasswordLinkCard],
})
export class PasswordLinksModule {
  constructor(
    extensions: UserExtensions,
    cards: UserCards,
    options: LoginOptions,
    card: PasswordLinkCard,
    links: PasswordLinksService,
  ) {
    extensions.add({
      actions: (user, actor) => ({
        'password-link': card.action(user, actor),
        'confirm-email': confirmEmailAction(user, actor),
      }),
    });
    cards.add(5, (user, actor) => card.render(user, actor));
    cards.add(4, emailConfirmationCard);
    if (links.canMail) options.add(90, (_query, user) => !user && forgotOption());
  }
}
