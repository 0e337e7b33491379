import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../users/users.module.js';
import { SessionAssembler } from './session.assembler.js';
import { SessionsController } from './sessions.controller.js';
import { SessionsPage } from './sessions.page.js';

@Module({
  imports: [CredentialsModule, UsersModule, WebModule],
  controllers: [SessionsController],
  providers: [SessionAssembler, SessionsPage],
})
export class SessionsModule {}
