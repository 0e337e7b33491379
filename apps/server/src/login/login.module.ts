import { Module } from '@nestjs/common';
import { LoginDestinations } from './login-destinations.js';
import { LoginFlow } from './login-flow.js';
import { LoginController } from './login.controller.js';
import { LoginOptions, LoginPage } from './login.page.js';

@Module({
  controllers: [LoginController],
  providers: [LoginDestinations, LoginFlow, LoginOptions, LoginPage],
  exports: [LoginDestinations, LoginFlow, LoginOptions],
})
export class LoginModule {}
