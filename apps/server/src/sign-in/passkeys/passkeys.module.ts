import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { LoginModule } from '../login/login.module.js';
import { PasskeyLoginController } from './passkey-login.controller.js';
import { PasskeyOption } from './passkey-option.js';

@Module({
  imports: [CredentialsModule, LoginModule],
  controllers: [PasskeyLoginController],
  providers: [PasskeyOption],
})
export class PasskeysModule {}
