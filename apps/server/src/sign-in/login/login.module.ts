import { Module } from '@nestjs/common';
import { LoginDestinations } from './login-destinations.js';
import { LoginFlow } from './login-flow.js';
import { LoginController } from './login.controller.js';
import { LoginOptions, LoginPage } from './login.page.js';
import { SessionCookie } from './session-cookie.js';

@Module({
  controllers: [LoginController],
  providers: [SessionCookie, LoginDestinations, LoginFlow, LoginOptions, LoginPage],
  exports: [SessionCookie, LoginDestinations, LoginFlow, LoginOptions],
})
export class LoginModule {}
