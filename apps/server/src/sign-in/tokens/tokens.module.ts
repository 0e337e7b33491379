import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { UsersModule } from '../../users/users.module.js';
import { TokenAssembler } from './token.assembler.js';
import { TokensController } from './tokens.controller.js';
import { TokensPage } from './tokens.page.js';

@Module({
  imports: [CredentialsModule, UsersModule, WebModule],
  controllers: [TokensController],
  providers: [TokenAssembler, TokensPage],
  exports: [TokenAssembler],
})
export class TokensModule {}
