import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { PassportModule } from '@nestjs/passport';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { AccessGuard } from './access.guard.js';
import { AuthenticationGuard } from './authentication.guard.js';
import { Callers } from './callers.js';
import { SameOriginGuard } from './same-origin.guard.js';
import { BasicStrategy } from './strategies/basic.strategy.js';
import { BearerStrategy } from './strategies/bearer.strategy.js';
import { SessionStrategy } from './strategies/session.strategy.js';

@Module({
  imports: [CredentialsModule, PassportModule, WebModule],
  providers: [
    BasicStrategy,
    BearerStrategy,
    Callers,
    SessionStrategy,
    // Global, and run in this order.
    { provide: APP_GUARD, useClass: SameOriginGuard },
    { provide: APP_GUARD, useClass: AuthenticationGuard },
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
  exports: [Callers],
})
export class AuthModule {}
