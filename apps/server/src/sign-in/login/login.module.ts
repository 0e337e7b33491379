import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { CredentialsModule } from '@rolebook/credentials';
import { HooksModule } from '@rolebook/hooks';
import { WebModule } from '@rolebook/web';
import { LoginFlow } from './login-flow.js';
import { LoginController } from './login.controller.js';
import { LoginPage } from './login.page.js';
import { SessionCookie } from './session-cookie.js';

@Module({
  imports: [ApplicationsModule, CredentialsModule, HooksModule, WebModule],
  controllers: [LoginController],
  providers: [LoginFlow, LoginPage, SessionCookie],
  exports: [LoginFlow, SessionCookie],
})
export class LoginModule {}
