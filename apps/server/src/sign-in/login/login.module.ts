import { Module } from '@nestjs/common';
import { HooksModule } from '@rolebook/hooks';
import { LoginFlow } from './login-flow.js';
import { LoginController } from './login.controller.js';
import { LoginPage } from './login.page.js';
import { SessionCookie } from './session-cookie.js';

@Module({
  imports: [HooksModule],
  controllers: [LoginController],
  providers: [LoginFlow, LoginPage, SessionCookie],
  exports: [LoginFlow, SessionCookie],
})
export class LoginModule {}
