import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { DirectoryModule } from '@rolebook/directory';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../users/users.module.js';
import { ChoosePasswordController } from './choose-password.controller.js';
import { EmailConfirmationController } from './email-confirmation.controller.js';
import { ForgotController } from './forgot.controller.js';
import { PasswordLinkCards } from './password-link.cards.js';
import { PasswordLinksController } from './password-links.controller.js';

@Module({
  imports: [CredentialsModule, DirectoryModule, UsersModule, WebModule],
  controllers: [
    ChoosePasswordController,
    EmailConfirmationController,
    ForgotController,
    PasswordLinksController,
  ],
  providers: [PasswordLinkCards],
})
export class PasswordLinksModule {}
