export { CredentialsModule } from './credentials.module.js';
export { CodeVerifier } from './factors/code.verifier.js';
export { Factor } from './factors/factor.entity.js';
export {
  type CodeInput,
  codeInput,
  factorQuery,
  type NewFactor,
  newFactor,
} from './factors/factor.schemas.js';
export { FactorsService, type OwnedFactor } from './factors/factors.service.js';
export { SecurityNotices } from './notices/security-notices.js';
export { type NewPasskey, newPasskey, passkeyAnswer } from './passkeys/ceremony.js';
export { PasskeyEnrolment } from './passkeys/passkey-enrolment.js';
export { PasskeyVerifier } from './passkeys/passkey.verifier.js';
export { ForgottenPasswords } from './password-links/forgotten-passwords.js';
export { PASSWORD_LINK_PATH } from './password-links/password-link-store.js';
export {
  forgottenPassword,
  type NewPasswordLink,
  newPasswordLink,
} from './password-links/password-link.schemas.js';
export { type IssuedLink, PasswordLinksService } from './password-links/password-links.service.js';
export { type AdminCredentials, AdminRecovery } from './passwords/admin-recovery.js';
export { PasswordService } from './passwords/password.service.js';
export { PasswordVerifier } from './passwords/password.verifier.js';
export {
  lockUser,
  OnSessionRenewed,
  OnSessionsRevoked,
  OnSignedOut,
  SessionStore,
} from './sessions/session-store.js';
export { Session } from './sessions/session.entity.js';
export { type SessionPath, SessionVerifier } from './sessions/session.verifier.js';
export { networkOf, Throttle } from './throttle/throttle.js';
export { type OwnedSession, sessionQuery, SessionsService } from './sessions/sessions.service.js';
export { Admission } from './sign-in/admission.js';
export { AnswerCache } from './sign-in/answer-cache.js';
export { BasicVerifier } from './sign-in/basic.verifier.js';
export { BrowserSignIn } from './sign-in/browser-sign-in.js';
export { Challenges } from './sign-in/challenges.js';
export { PENDING_SECONDS, PendingSignIns } from './sign-in/pending-sign-ins.js';
export { countWaysToSignIn, requireWayToSignIn } from './user-details/ways-to-sign-in.js';
export { SignInLog, type Visitor } from './sign-in-log/sign-in-log.js';
export { type Outcome, OUTCOMES, SignIn } from './sign-in-log/sign-in.entity.js';
export {
  type SignInLogQuery,
  signInLogQuery,
  SignInsService,
} from './sign-in-log/sign-ins.service.js';
export { AccessToken } from './tokens/access-token.entity.js';
export { ServiceAccounts, type ServiceKind } from './tokens/service-accounts.js';
export { type NewToken, newToken, tokenQuery } from './tokens/token.schemas.js';
export { TokenVerifier } from './tokens/token.verifier.js';
export { type IssuedToken, TokensService } from './tokens/tokens.service.js';
export type { Proof } from './user-details/proof.js';
export {
  type Found,
  type Lookup,
  UserDetailsService,
  type UserRow,
} from './user-details/user-details.service.js';
