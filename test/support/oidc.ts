import { createHash, createPublicKey, verify } from 'node:crypto';
import { localPart } from './gate.js';

export const REDIRECT_URI = 'https://app.example/callback';
export const VERIFIER = 'v'.repeat(43);
export const PKCE = {
  code_challenge: createHash('sha256').update(VERIFIER).digest('base64url'),
  code_challenge_method: 'S256',
};

const form = (fields) =>
  new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined));

/** The parameters with which a response sends the browser on. */
export const returned = ({ headers }) => Object.fromEntries(new URL(headers.location).searchParams);

/** Registers an application, and gives the requests that it would make. */
export async function registerClient({ admin, anonymous }, name, fields = {}) {
  const {
    id,
    clientId,
    secret = fields.clientSecret,
  } = await admin.create('/applications', {
    name,
    redirectUris: [REDIRECT_URI],
    ...fields,
  });
  const post = (path, body, server = anonymous) =>
    secret
      ? server.as(encodeURIComponent(clientId), encodeURIComponent(secret)).post(path, form(body))
      : server.post(path, form({ client_id: clientId, ...body }));
  const client = {
    name,
    secret,
    path: `/applications/${id}`,
    post,
    request: (params) =>
      form({
        client_id: clientId,
        response_type: 'code',
        scope: 'openid profile email groups permissions',
        redirect_uri: REDIRECT_URI,
        state: 's',
        ...params,
      }),
    authorize: (browser, params) => browser.get(`/oidc/authorize?${client.request(params)}`),
    redeem: (code, params, server) =>
      post(
        '/oidc/token',
        { grant_type: 'authorization_code', code, redirect_uri: REDIRECT_URI, ...params },
        server,
      ),
    refresh: (token, server) =>
      post('/oidc/token', { grant_type: 'refresh_token', refresh_token: token }, server),
    isActive: async (token, server) =>
      (await post('/oidc/introspect', { token }, server)).body.active,
    code: async (browser, params) => returned(await client.authorize(browser, params)).code,
    signIn: async (browser, params) =>
      (await client.redeem(await client.code(browser, params))).body,
  };
  return client;
}

/** Signs in on the page that a response leads to, and follows it back. */
export async function throughLogin(anonymous, response, username, password) {
  const login = await anonymous.post(localPart(response), { username, password });
  const cookie = login.headers['set-cookie'][0].split(';')[0];
  return anonymous.with({ cookie }).get(localPart(login));
}

/** The claims of an ID token, if a published key has signed it. */
export async function claimsOf(anonymous, token) {
  const [header, payload, signature] = token.split('.');
  const [{ alg, kid }, claims] = [header, payload].map((part) =>
    JSON.parse(Buffer.from(part, 'base64url').toString()),
  );
  const key = (await anonymous.read('/oidc/jwks')).keys.find((published) => published.kid === kid);
  const isSigned =
    alg === 'RS256' &&
    key &&
    verify(
      'sha256',
      Buffer.from(`${header}.${payload}`),
      createPublicKey({ key, format: 'jwk' }),
      Buffer.from(signature, 'base64url'),
    );
  return isSigned ? claims : undefined;
}
