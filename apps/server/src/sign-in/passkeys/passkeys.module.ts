import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { PasskeyLoginController } from './passkey-login.controller.js';
import { PasskeyOption } from './passkey-option.js';

@Module({
  imports: [LoginModule],
  controllers: [PasskeyLoginController],
  providers: [PasskeyOption],
})
export class PasskeysModule {}
