import { Module } from '@nestjs/common';
import { AppearanceModule } from '@rolebook/appearance';
import { DatabaseModule } from '@rolebook/database';
import { DirectoryModule } from '@rolebook/directory';
import { HooksModule } from '@rolebook/hooks';
import { MailModule } from '@rolebook/mail';
import { CodeFailures } from './factors/code-failures.entity.js';
import { CodeVerifier } from './factors/code.verifier.js';
import { FactorWriter } from './factors/factor-writer.js';
import { Factor } from './factors/factor.entity.js';
import { FactorsService } from './factors/factors.service.js';
import { RecoveryCode } from './factors/recovery-code.entity.js';
import { ServerKey } from './keys/server-key.entity.js';
import { ServerKeys } from './keys/server-keys.js';
import { SecurityNotices } from './notices/security-notices.js';
import { Challenges } from './sign-in/challenges.js';
import { PasskeyEnrolment } from './passkeys/passkey-enrolment.js';
import { PasskeyVerifier } from './passkeys/passkey.verifier.js';
import { SpentChallenge } from './sign-in/spent-challenge.entity.js';
import { ForgottenPasswords } from './password-links/forgotten-passwords.js';
import { PasswordLinkStore } from './password-links/password-link-store.js';
import { PasswordLink } from './password-links/password-link.entity.js';
import { PasswordLinksService } from './password-links/password-links.service.js';
import { AdminRecovery } from './passwords/admin-recovery.js';
import { PasswordService } from './passwords/password.service.js';
import { PasswordVerifier } from './passwords/password.verifier.js';
import { SessionStore } from './sessions/session-store.js';
import { Session } from './sessions/session.entity.js';
import { SessionVerifier } from './sessions/session.verifier.js';
import { SessionsService } from './sessions/sessions.service.js';
import { SignInLog } from './sign-in-log/sign-in-log.js';
import { SignInStore } from './sign-in-log/sign-in-store.js';
import { SignIn } from './sign-in-log/sign-in.entity.js';
import { SignInsService } from './sign-in-log/sign-ins.service.js';
import { Admission } from './sign-in/admission.js';
import { AnswerCache } from './sign-in/answer-cache.js';
import { BasicVerifier } from './sign-in/basic.verifier.js';
import { BrowserSignIn } from './sign-in/browser-sign-in.js';
import { PendingSignIn } from './sign-in/pending-sign-in.entity.js';
import { PendingSignIns } from './sign-in/pending-sign-ins.js';
import { FailureLedger } from './throttle/failure-ledger.js';
import { FailureTally } from './throttle/failure-tally.entity.js';
import { Throttle } from './throttle/throttle.js';
import { AccessToken } from './tokens/access-token.entity.js';
import { ServiceAccounts } from './tokens/service-accounts.js';
import { TokenVerifier } from './tokens/token.verifier.js';
import { TokensService } from './tokens/tokens.service.js';
import { UserDetailsService } from './user-details/user-details.service.js';

const EXPORTED = [
  UserDetailsService,
  AdminRecovery,
  Admission,
  AnswerCache,
  BasicVerifier,
  BrowserSignIn,
  Challenges,
  CodeVerifier,
  FactorsService,
  PendingSignIns,
  PasskeyEnrolment,
  PasskeyVerifier,
  ServerKeys,
  ForgottenPasswords,
  PasswordLinksService,
  PasswordService,
  PasswordVerifier,
  SecurityNotices,
  ServiceAccounts,
  SessionStore,
  SessionsService,
  SessionVerifier,
  SignInLog,
  SignInsService,
  TokensService,
  TokenVerifier,
  Throttle,
];

/** All the ways in which a user proves who they are. */
@Module({
  imports: [
    AppearanceModule,
    DatabaseModule.forFeature([
      AccessToken,
      CodeFailures,
      Factor,
      PendingSignIn,
      RecoveryCode,
      FailureTally,
      PasswordLink,
      Session,
      ServerKey,
      SignIn,
      SpentChallenge,
    ]),
    HooksModule,
    MailModule,
    DirectoryModule,
  ],
  providers: [...EXPORTED, FactorWriter, FailureLedger, PasswordLinkStore, SignInStore],
  exports: EXPORTED,
})
export class CredentialsModule {}
