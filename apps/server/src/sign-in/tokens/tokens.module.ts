import { Module } from '@nestjs/common';
import { policy } from '@rolebook/directory';
import { UserCards, UserExtensions } from '../../users/user-extensions.js';
import { UsersModule } from '../../users/users.module.js';
import { TokenAssembler } from './token.assembler.js';
import { TokensController } from './tokens.controller.js';
import { TokensPage } from './tokens.page.js';

@Module({
  imports: [UsersModule],
  controllers: [TokensController],
  providers: [TokenAssembler, TokensPage],
  exports: [TokenAssembler],
})
export class TokensModule {
  constructor(extensions: UserExtensions, cards: UserCards, page: TokensPage) {
    extensions.add({ parts: { tokens: policy.readCredentials } });
    cards.add(30, (user, actor) => page.card(user, actor));
  }
}
