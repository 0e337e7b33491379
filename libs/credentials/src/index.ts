export { CredentialsModule } from './credentials.module.js';
export { type AdminCredentials, AdminRecovery } from './passwords/admin-recovery.js';
export { PasswordService } from './passwords/password.service.js';
export { SessionsService } from './sign-in/sessions.service.js';
export { SignInService } from './sign-in/sign-in.service.js';
export { AccessToken } from './tokens/access-token.entity.js';
export { type NewToken, newToken, tokenQuery } from './tokens/token.schemas.js';
export { type IssuedToken, TokensService } from './tokens/tokens.service.js';
