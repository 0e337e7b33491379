import { Module } from '@nestjs/common';
import { UsersModule } from '../../users/users.module.js';
import { FactorAssembler } from './factor.assembler.js';
import { FactorPage } from './factor.page.js';
import { FactorsController } from './factors.controller.js';
import { FactorsPage } from './factors.page.js';
import { PasskeysController } from './passkeys.controller.js';

@Module({
  imports: [UsersModule],
  controllers: [FactorsController, PasskeysController],
  providers: [FactorAssembler, FactorPage, FactorsPage],
})
export class FactorsModule {}
