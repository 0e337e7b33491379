import { Global, Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { AdminRecovery } from './passwords/admin-recovery.js';
import { PasswordService } from './passwords/password.service.js';
import { Session } from './sessions/session.entity.js';
import { SessionsService } from './sign-in/sessions.service.js';
import { SignInService } from './sign-in/sign-in.service.js';
import { UserDetailsService } from './sign-in/user-details.service.js';
import { FailureLedger } from './throttle/failure-ledger.js';
import { FailureTally } from './throttle/failure-tally.entity.js';
import { Throttle } from './throttle/throttle.js';
import { AccessToken } from './tokens/access-token.entity.js';
import { TokensService } from './tokens/tokens.service.js';

const EXPORTED = [AdminRecovery, PasswordService, SessionsService, SignInService, TokensService];

/** All the ways in which a user proves who they are. */
@Global()
@Module({
  imports: [DatabaseModule.forFeature([AccessToken, FailureTally, Session])],
  providers: [...EXPORTED, FailureLedger, Throttle, UserDetailsService],
  exports: EXPORTED,
})
export class CredentialsModule {}
