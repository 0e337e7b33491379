import { Module } from '@nestjs/common';
import { policy } from '@rolebook/directory';
import { UserCards, UserExtensions } from '../../users/user-extensions.js';
import { UsersModule } from '../../users/users.module.js';
import { FactorAssembler } from './factor.assembler.js';
import { FactorPage } from './factor.page.js';
import { FactorsController } from './factors.controller.js';
import { FactorOptions, FactorsPage } from './factors.page.js';

@Module({
  imports: [UsersModule],
  controllers: [FactorsController],
  providers: [FactorAssembler, FactorOptions, FactorPage, FactorsPage],
  exports: [FactorAssembler, FactorOptions],
})
export class FactorsModule {
  constructor(extensions: UserExtensions, cards: UserCards, page: FactorsPage) {
    extensions.add({ parts: { factors: policy.readCredentials } });
    cards.add(
      10,
      (user, actor) => policy.readCredentials(actor, user).allowed && page.card(user.id, actor),
    );
  }
}
