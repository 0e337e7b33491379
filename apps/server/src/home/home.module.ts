import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { UsersModule } from '../users/users.module.js';
import { HomeAssembler } from './home.assembler.js';
import { HomeController } from './home.controller.js';
import { HomePage } from './home.page.js';

@Module({
  imports: [AuditModule, UsersModule],
  controllers: [HomeController],
  providers: [HomeAssembler, HomePage],
})
export class HomeModule {}
