import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../users/users.module.js';
import { FactorAssembler } from './factor.assembler.js';
import { FactorPage } from './factor.page.js';
import { FactorsController } from './factors.controller.js';
import { FactorsPage } from './factors.page.js';
import { PasskeysController } from './passkeys.controller.js';

@Module({
  imports: [CredentialsModule, UsersModule, WebModule],
  controllers: [FactorsController, PasskeysController],
  providers: [FactorAssembler, FactorPage, FactorsPage],
})
export class FactorsModule {}
