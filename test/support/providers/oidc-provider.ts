import { text } from 'node:stream/consumers';
import { Provider } from 'oidc-provider';
import { newKey } from './openid.js';
import { CLIENT, listen, newToken } from './site.js';

const PAGE = `<!doctype html><html lang="en"><title>The provider</title>
<h1>Sign in at the provider</h1><form method="post"><button>Continue</button></form>`;

/**
 * The real library, with its defaults: the email and the groups are only in userinfo. Its page has one
 * button, "Continue", which signs in the claims last given to `signInAs`. A browser stays signed in.
 */
export async function startOidcProvider() {
  const people = new Map();
  let next;
  const url = await listen((request, response) =>
    request.url.startsWith('/interaction/')
      ? interact(request, response)
      : handle(request, response),
  );
  const provider = new Provider(url, {
    clients: [
      { client_id: CLIENT.clientId, client_secret: CLIENT.clientSecret, redirect_uris: [url] },
    ],
    claims: {
      email: ['email', 'email_verified'],
      profile: ['given_name', 'family_name'],
      groups: ['groups'],
    },
    cookies: { keys: [newToken()] },
    jwks: { keys: [newKey().privateKey.export({ format: 'jwk' })] },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_context, accountId) => ({ accountId, claims: () => people.get(accountId) }),
  });
  // Rolebook starts later, since it must be told this URL. So its port is not known here.
  provider.Client.prototype.redirectUriAllowed = (uri) =>
    /^\/login\/providers\/[^/]+\/callback$/.test(new URL(uri).pathname);
  const handle = provider.callback();

  async function interact(request, response) {
    if (request.method === 'GET')
      return response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
    await text(request);
    const { params } = await provider.interactionDetails(request, response);
    const grant = new provider.Grant({ accountId: next, clientId: CLIENT.clientId });
    grant.addOIDCScope(params.scope);
    const result = { login: { accountId: next }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  }

  return {
    url,
    fields: { kind: 'oidc', issuer: url, ...CLIENT },
    signInAs(claims) {
      people.set((next = claims.sub), claims);
    },
  };
}
