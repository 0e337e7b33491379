import type { ClientSettings } from '@rolebook/applications';
import { DISCOVERY_PATH, ENDPOINTS, LOGOUT_PATH } from './oidc-paths.js';

/** Stands for a client secret that cannot be shown. */
export const SECRET_PLACEHOLDER = 'YOUR_CLIENT_SECRET';

export function clientSettings(
  issuer: string,
  clientId: string,
  secret = SECRET_PLACEHOLDER,
): ClientSettings {
  return {
    issuer,
    discovery: issuer + DISCOVERY_PATH,
    authorization: issuer + ENDPOINTS.authorization,
    token: issuer + ENDPOINTS.token,
    userinfo: issuer + ENDPOINTS.userinfo,
    logout: issuer + LOGOUT_PATH,
    clientId,
    secret,
  };
}
