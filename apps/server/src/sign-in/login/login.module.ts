import { Module } from '@nestjs/common';
import { BrowserSessions } from './browser-sessions.js';
import { LoginDestinations } from './login-destinations.js';
import { LoginFlow } from './login-flow.js';
import { LoginController } from './login.controller.js';
import { LoginOptions, LoginPage } from './login.page.js';

@Module({
  controllers: [LoginController],
  providers: [BrowserSessions, LoginDestinations, LoginFlow, LoginOptions, LoginPage],
  exports: [BrowserSessions, LoginDestinations, LoginFlow, LoginOptions],
})
export class LoginModule {}
