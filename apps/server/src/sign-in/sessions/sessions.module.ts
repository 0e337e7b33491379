import { Module } from '@nestjs/common';
import { UsersModule } from '../../users/users.module.js';
import { SessionAssembler } from './session.assembler.js';
import { SessionsController } from './sessions.controller.js';
import { SessionsPage } from './sessions.page.js';

@Module({
  imports: [UsersModule],
  controllers: [SessionsController],
  providers: [SessionAssembler, SessionsPage],
})
export class SessionsModule {}
