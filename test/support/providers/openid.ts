import { generateKeyPairSync, sign } from 'node:crypto';
import { CLIENT, codeFlow, newToken, sendJson, startSite } from './site.js';

export function newKey() {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const kid = newToken();
  return { privateKey, kid, jwk: { ...publicKey.export({ format: 'jwk' }), kid, use: 'sig' } };
}

/** Keys are slow to make, so the stand-ins all start with the same one. */
let firstKey;

const encoded = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
export const nowInSeconds = () => Math.floor(Date.now() / 1000);

/**
 * An OpenID provider whose answers a test can spoil. `signInAs(claims, faults)` says who signs in next.
 * The claims go into the ID token, where they also replace those of the protocol, such as `aud`.
 *
 * | Fault       | Effect                                                       |
 * | ----------- | ------------------------------------------------------------ |
 * | `callback`  | Replaces parameters of the callback. Undefined removes one.  |
 * | `header`    | Replaces parts of the ID token's header.                     |
 * | `key`       | Signs the ID token, under the id of the real key.            |
 * | `userinfo`  | The claims of userinfo, which otherwise has only `sub`.      |
 * | `keepsCode` | Lets the code be used again.                                 |
 *
 * A test may also change `discovery`, and rotate the key by setting `key`.
 */
export async function startOpenId({ kind = 'oidc', path = '', discovery, claimsFor } = {}) {
  const site = await startSite();
  const flow = codeFlow(site);
  const issuer = site.url + path;
  const standIn = Object.assign(site, {
    fields: { kind, issuer, ...CLIENT },
    signInAs: flow.signInAs,
    key: (firstKey ??= newKey()),
    discovery: {
      issuer,
      authorization_endpoint: `${site.url}/authorize`,
      token_endpoint: `${site.url}/token`,
      userinfo_endpoint: `${site.url}/userinfo`,
      jwks_uri: `${site.url}/keys`,
      response_types_supported: ['code'],
      scopes_supported: ['openid', 'email', 'profile', 'groups'],
      id_token_signing_alg_values_supported: ['RS256'],
      token_endpoint_auth_methods_supported: ['client_secret_post', 'client_secret_basic'],
      authorization_response_iss_parameter_supported: true,
      ...discovery,
    },
  });

  function isClient(form, { authorization }) {
    const method = authorization ? 'client_secret_basic' : 'client_secret_post';
    const [id, secret] = authorization
      ? atob(authorization.slice('Basic '.length)).split(':').map(decodeURIComponent)
      : [form.get('client_id'), form.get('client_secret')];
    return (
      standIn.discovery.token_endpoint_auth_methods_supported.includes(method) &&
      id === CLIENT.clientId &&
      secret === CLIENT.clientSecret
    );
  }

  function idTokenOf({ person, faults, query }) {
    const header = { alg: 'RS256', kid: standIn.key.kid, ...faults.header };
    const signed = `${encoded(header)}.${encoded({
      iss: issuer,
      aud: CLIENT.clientId,
      iat: nowInSeconds(),
      exp: nowInSeconds() + 3600,
      nonce: query.get('nonce'),
      ...(query.has('max_age') && { auth_time: nowInSeconds() }),
      ...claimsFor?.(query),
      ...person,
    })}`;
    if (header.alg === 'none') return `${signed}.`;
    const { privateKey } = faults.key ?? standIn.key;
    return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
  }

  Object.assign(site.routes, {
    [`${path}/.well-known/openid-configuration`]: (response) =>
      sendJson(response, standIn.discovery),
    '/keys': (response) => sendJson(response, { keys: [standIn.key.jwk] }),
    '/authorize': (response, { query }) => {
      const sendsIssuer = standIn.discovery.authorization_response_iss_parameter_supported;
      flow.authorize(response, query, sendsIssuer ? issuer : undefined);
    },
    '/token': (response, { form, headers }) => {
      if (!isClient(form, headers)) return sendJson(response, { error: 'invalid_client' }, 401);
      const signIn = flow.redeem(form);
      if (!signIn) return sendJson(response, { error: 'invalid_grant' }, 400);
      const tokens = { id_token: idTokenOf(signIn), refresh_token: newToken() };
      site.tokens.push(...Object.values(tokens));
      return sendJson(response, {
        ...tokens,
        access_token: signIn.accessToken,
        token_type: 'Bearer',
      });
    },
    '/userinfo': (response, { headers }) => {
      const signIn = flow.signInOf(headers);
      if (!signIn) return sendJson(response, { error: 'invalid_token' }, 401);
      return sendJson(response, { sub: signIn.person.sub, ...signIn.faults.userinfo });
    },
  });
  return standIn;
}
