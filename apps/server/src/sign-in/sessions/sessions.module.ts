import { Module } from '@nestjs/common';
import { policy } from '@rolebook/directory';
import { UserCards, UserExtensions } from '../../users/user-extensions.js';
import { UsersModule } from '../../users/users.module.js';
import { SessionAssembler } from './session.assembler.js';
import { SessionsController } from './sessions.controller.js';
import { SessionsPage } from './sessions.page.js';

@Module({
  imports: [UsersModule],
  controllers: [SessionsController],
  providers: [SessionAssembler, SessionsPage],
})
export class SessionsModule {
  constructor(extensions: UserExtensions, cards: UserCards, page: SessionsPage) {
    extensions.add({ parts: { sessions: policy.readCredentials } });
    cards.add(20, (user, actor) => page.card(user, actor));
  }
}
