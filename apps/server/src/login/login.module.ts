import { Module } from '@nestjs/common';
import { LoginFlow } from './login-flow.js';
import { LoginController } from './login.controller.js';
import { LoginOptions, LoginPage } from './login.page.js';

@Module({
  controllers: [LoginController],
  providers: [LoginFlow, LoginOptions, LoginPage],
  exports: [LoginFlow, LoginOptions],
})
export class LoginModule {}
