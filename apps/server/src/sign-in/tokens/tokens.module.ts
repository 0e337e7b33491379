import { Module } from '@nestjs/common';
import { UsersModule } from '../../users/users.module.js';
import { TokenAssembler } from './token.assembler.js';
import { TokensController } from './tokens.controller.js';
import { TokensPage } from './tokens.page.js';

@Module({
  imports: [UsersModule],
  controllers: [TokensController],
  providers: [TokenAssembler, TokensPage],
  exports: [TokenAssembler],
})
export class TokensModule {}
