// Plain oidc-provider, with everything in memory. It checks no rule and writes nothing to disk.
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { Provider } from 'oidc-provider';

const port = Number(process.argv[2]);
const { application, service, audience, scope } = JSON.parse(process.argv[3]);
const HOUR = 3600;

/** The library's own store evicts entries. */
function newStore() {
  const entries = new Map();
  return {
    upsert: async (id, payload) => void entries.set(id, payload),
    find: async (id) => entries.get(id),
    consume: async (id) => void (entries.get(id).consumed = Math.floor(Date.now() / 1000)),
  };
}

const accounts = new Map();
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const provider = new Provider(`http://127.0.0.1:${port}`, {
  adapter: () => newStore(),
  jwks: { keys: [privateKey.export({ format: 'jwk' })] },
  routes: { token: '/oidc/token', userinfo: '/oidc/userinfo', introspection: '/oidc/introspect' },
  clients: [
    {
      client_id: application.name,
      client_secret: application.secret,
      redirect_uris: ['http://app.example/callback'],
      grant_types: ['authorization_code', 'refresh_token'],
    },
    {
      client_id: service.name,
      client_secret: service.secret,
      response_types: [],
      grant_types: ['client_credentials'],
    },
  ],
  claims: {
    openid: ['sub', 'amr', 'auth_time'],
    profile: ['preferred_username', 'name', 'given_name', 'family_name'],
    email: ['email', 'email_verified'],
    groups: ['groups'],
  },
  conformIdTokenClaims: false,
  rotateRefreshToken: true,
  findAccount: (_ctx, accountId) => ({ accountId, claims: () => accounts.get(accountId) }),
  formats: {
    customizers: { jwt: (_ctx, _token, jwt) => Object.assign(jwt.payload, service.claims) },
  },
  features: {
    devInteractions: { enabled: false },
    dPoP: { enabled: false },
    clientCredentials: { enabled: true },
    introspection: {
      enabled: true,
      allowedPolicy: (_ctx, client, token) => token.clientId === client.clientId,
    },
    resourceIndicators: {
      enabled: true,
      getResourceServerInfo: () => ({ audience, scope: '', accessTokenFormat: 'jwt' }),
    },
  },
  ttl: {
    AccessToken: HOUR,
    ClientCredentials: 300,
    Grant: 12 * HOUR,
    IdToken: HOUR,
    RefreshToken: 12 * HOUR,
  },
});

/** Stands in for the pages of a sign-in: it takes an account's claims, and gives its first tokens. */
async function signIn(claims) {
  const accountId = claims.sub;
  accounts.set(accountId, claims);
  const grant = new provider.Grant({ accountId, clientId: application.name });
  grant.addOIDCScope(scope);
  const token = {
    accountId,
    client: await provider.Client.find(application.name),
    grantId: await grant.save(),
    gty: 'authorization_code',
    scope,
    sid: randomBytes(32).toString('base64url'),
    amr: ['pwd'],
    authTime: Math.floor(Date.now() / 1000),
  };
  return {
    access_token: await new provider.AccessToken(token).save(),
    refresh_token: await new provider.RefreshToken(token).save(),
  };
}

const answer = provider.callback();
createServer(async (request, response) => {
  if (request.url !== '/sign-in') return answer(request, response);
  const tokens = await signIn(await json(request));
  response.setHeader('content-type', 'application/json').end(JSON.stringify(tokens));
}).listen(port, '127.0.0.1');
