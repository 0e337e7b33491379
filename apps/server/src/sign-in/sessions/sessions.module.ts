import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../users/users.module.js';
import { SessionAssembler } from './session.assembler.js';
import { SessionsController } from './sessions.controller.js';
import { SessionsPage } from './sessions.page.js';
import { SignOutController } from './sign-out.controller.js';

@Module({
  imports: [CredentialsModule, UsersModule, WebModule],
  controllers: [SessionsController, SignOutController],
  providers: [SessionAssembler, SessionsPage],
})
export class SessionsModule {}
