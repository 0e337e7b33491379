import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../users/users.module.js';
import { ApplicationSessionAssembler } from './application-session.assembler.js';
import { ApplicationSessionsController } from './application-sessions.controller.js';
import { ApplicationSessionsPage } from './application-sessions.page.js';

@Module({
  imports: [ApplicationsModule, UsersModule, WebModule],
  controllers: [ApplicationSessionsController],
  providers: [ApplicationSessionAssembler, ApplicationSessionsPage],
})
export class ApplicationSessionsModule {}
