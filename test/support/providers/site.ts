import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { atEnd } from '../cleanup.js';

/** Its secret has characters that Basic and a form must both escape. */
export const CLIENT = { clientId: 'rolebook-client', clientSecret: 'a-secret_of~the+client:%/=' };

export const newToken = () => randomBytes(24).toString('base64url');

export function sendJson(response, body, status = 200, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(JSON.stringify(body));
}

/** An HTTP server on loopback that lasts as long as the spec. Gives its URL. */
export async function listen(handle) {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/**
 * What the stand-ins share. A test may put a function of the response in `answers[path]`, to answer in
 * place of `routes[path]`. `requests` has each URL that was asked for, and `tokens` each one given out.
 */
export async function startSite() {
  const site = { routes: {}, answers: {}, requests: [], tokens: [] };
  site.url = await listen(async (request, response) => {
    const url = new URL(request.url, site.url);
    site.requests.push(url);
    const form = new URLSearchParams(await text(request).catch(() => ''));
    const handle = site.answers[url.pathname] ?? site.routes[url.pathname];
    if (!handle) return sendJson(response, { message: 'Not Found' }, 404);
    return handle(response, { query: url.searchParams, form, headers: request.headers });
  });
  return site;
}

/** The code flow with PKCE. Whoever was last given to `signInAs` is signed in, without a page. */
export function codeFlow(site) {
  const byCode = new Map();
  const byToken = new Map();
  let next;
  return {
    signInAs: (person, faults = {}) => void (next = { person, faults }),

    authorize(response, query, iss) {
      if (query.get('client_id') !== CLIENT.clientId || query.get('response_type') !== 'code')
        return sendJson(response, { error: 'invalid_request' }, 400);
      const code = newToken();
      byCode.set(code, { ...next, query });
      const callback = { code, state: query.get('state'), iss, ...next.faults.callback };
      const given = Object.entries(callback).filter(([, value]) => value !== undefined);
      const location = `${query.get('redirect_uri')}?${new URLSearchParams(given)}`;
      return response.writeHead(302, { location }).end();
    },

    /** The sign-in that a code stands for, with its access token, if the request may have it. */
    redeem(form) {
      const signIn = byCode.get(form.get('code'));
      if (!signIn?.faults.keepsCode) byCode.delete(form.get('code'));
      const verifier = createHash('sha256').update(form.get('code_verifier') ?? '');
      if (
        signIn?.query.get('code_challenge') !== verifier.digest('base64url') ||
        signIn.query.get('redirect_uri') !== form.get('redirect_uri')
      )
        return undefined;
      const accessToken = newToken();
      site.tokens.push(accessToken);
      byToken.set(`Bearer ${accessToken}`, signIn);
      return { ...signIn, accessToken };
    },

    signInOf: ({ authorization }) => byToken.get(authorization),
  };
}
