import { Global, Module } from '@nestjs/common';
import { DatabaseModule } from '@rolebook/database';
import { AdminRecovery } from './passwords/admin-recovery.js';
import { PasswordService } from './passwords/password.service.js';
import { PasswordVerifier } from './passwords/password.verifier.js';
import { SessionKeeper } from './sessions/session-keeper.js';
import { Session } from './sessions/session.entity.js';
import { SessionVerifier } from './sessions/session.verifier.js';
import { SessionsService } from './sessions/sessions.service.js';
import { Admission } from './sign-in/admission.js';
import { AnswerMemory } from './sign-in/answer-memory.js';
import { SignInService } from './sign-in/sign-in.service.js';
import { FailureLedger } from './throttle/failure-ledger.js';
import { FailureTally } from './throttle/failure-tally.entity.js';
import { Throttle } from './throttle/throttle.js';
import { AccessToken } from './tokens/access-token.entity.js';
import { TokenVerifier } from './tokens/token.verifier.js';
import { TokensService } from './tokens/tokens.service.js';
import { UserDetailsService } from './user-details/user-details.service.js';

const EXPORTED = [
  AdminRecovery,
  Admission,
  AnswerMemory,
  PasswordService,
  SessionKeeper,
  SessionsService,
  SessionVerifier,
  SignInService,
  TokensService,
  TokenVerifier,
];

/** All the ways in which a user proves who they are. */
@Global()
@Module({
  imports: [DatabaseModule.forFeature([AccessToken, FailureTally, Session])],
  providers: [...EXPORTED, FailureLedger, PasswordVerifier, Throttle, UserDetailsService],
  exports: EXPORTED,
})
export class CredentialsModule {}
