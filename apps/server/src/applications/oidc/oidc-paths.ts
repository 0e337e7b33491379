export const DISCOVERY_PATH = '/.well-known/openid-configuration';
/** The same for plain OAuth, by RFC 8414. */
export const METADATA_PATH = '/.well-known/oauth-authorization-server';
/** Where a person enters a device's code. */
export const DEVICE_PATH = '/device';
export const LOGOUT_PATH = '/oidc/logout';

/** Under the names that the library has for them. */
export const ENDPOINTS = {
  authorization: '/oidc/authorize',
  device_authorization: '/oidc/device',
  token: '/oidc/token',
  userinfo: '/oidc/userinfo',
  jwks: '/oidc/jwks',
  introspection: '/oidc/introspect',
  revocation: '/oidc/revoke',
};
