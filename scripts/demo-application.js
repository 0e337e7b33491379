// A small application that signs people in by OpenID Connect. It uses nothing of Rolebook's code.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { parse, serialize } from 'cookie';
import * as oidc from 'openid-client';
import { h } from 'preact';
import { render } from 'preact-render-to-string';

const SCOPE = 'openid profile email groups permissions';
const COOKIE = 'demo_session';
const STYLE = `
  :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
  main { max-width: 40rem; margin: 3rem auto; padding: 0 1rem }
  pre { padding: 1rem; border-radius: 8px; background: #8882; overflow-x: auto }
  a { margin-right: 1rem }`;

/**
 * `register` is given the application's addresses, and answers with its `name` and `secret`.
 * `api` is the address and audience of an API to call, if there is one.
 */
export async function startApplication(issuer, register, api) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  const url = `http://127.0.0.1:${server.address().port}`;
  try {
    const { name, secret } = await register({
      url,
      redirectUris: [`${url}/callback`],
      postLogoutRedirectUris: [`${url}/signed-out`],
    });
    // Plain HTTP will do only because both ends are on this machine.
    const provider = await oidc.discovery(new URL(issuer), name, secret, undefined, {
      execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks],
    });
    server.on('request', listener(url, routes(url, provider, api)));
  } catch (error) {
    stop();
    throw error;
  }
  return { url, stop };
}

/** Each answers with an address to go to, or with a page. */
function routes(url, provider, api) {
  return {
    async '/'({ tokens }) {
      if (!tokens) return new URL('/sign-in', url);
      const claims = tokens.claims();
      return page(
        `Hello, ${claims.name ?? claims.preferred_username}`,
        h('p', null, 'This application never saw your password. Rolebook told it this:'),
        h('pre', null, JSON.stringify(claims, null, 2)),
        api && h('a', { href: '/notes' }, 'Call the API'),
        h('a', { href: '/sign-in' }, 'Ask Rolebook again'),
        h('a', { href: '/sign-out' }, 'Sign out'),
      );
    },
    async '/notes'({ tokens }) {
      if (!api || !tokens?.expiresIn()) return new URL('/sign-in', url);
      const response = await fetch(api, {
        headers: { authorization: `Bearer ${tokens.access_token}` },
      });
      if (!response.ok) throw new Error(`The API answered ${response.status}.`);
      const { notes, token } = await response.json();
      return page(
        'Your notes',
        h('ul', null, ...notes.map((note) => h('li', null, note))),
        h('p', null, 'The API chose them by the permissions in your access token:'),
        h('pre', null, JSON.stringify(token, null, 2)),
        h('a', { href: '/' }, 'Back'),
      );
    },
    async '/sign-in'(session) {
      session.checks = {
        pkceCodeVerifier: oidc.randomPKCECodeVerifier(),
        expectedState: oidc.randomState(),
      };
      return oidc.buildAuthorizationUrl(provider, {
        redirect_uri: `${url}/callback`,
        scope: SCOPE,
        ...(api && { resource: api }),
        state: session.checks.expectedState,
        code_challenge: await oidc.calculatePKCECodeChallenge(session.checks.pkceCodeVerifier),
        code_challenge_method: 'S256',
      });
    },
    async '/callback'(session, asked) {
      const { checks } = session;
      if (!checks) return new URL('/', url);
      session.checks = session.tokens = undefined;
      session.tokens = await oidc.authorizationCodeGrant(provider, asked, checks);
      return new URL('/', url);
    },
    async '/sign-out'(session) {
      const { tokens } = session;
      if (!tokens) return new URL('/signed-out', url);
      session.tokens = undefined;
      return oidc.buildEndSessionUrl(provider, {
        id_token_hint: tokens.id_token,
        post_logout_redirect_uri: `${url}/signed-out`,
      });
    },
    '/signed-out': async () => page('You are signed out', h('a', { href: '/' }, 'Sign in')),
  };
}

function listener(url, handlers) {
  const sessions = new Map();
  return async (request, response) => {
    const asked = URL.parse(request.url, url);
    const handle = handlers[asked?.pathname];
    if (!handle) return void response.writeHead(404).end();
    let id = parse(request.headers.cookie ?? '')[COOKIE];
    if (!sessions.has(id)) {
      id = randomUUID();
      sessions.set(id, {});
      response.setHeader('set-cookie', serialize(COOKIE, id, { httpOnly: true, sameSite: 'lax' }));
    }
    const answer = await handle(sessions.get(id), asked).catch((error) => {
      response.statusCode = 403;
      return page(
        'You are not signed in',
        h('p', null, error.error_description ?? error.message),
        h('a', { href: '/' }, 'Try again'),
      );
    });
    if (answer instanceof URL) response.writeHead(303, { location: answer.href }).end();
    else response.setHeader('content-type', 'text/html; charset=utf-8').end(answer);
  };
}

function page(title, ...content) {
  const head = h(
    'head',
    null,
    h('meta', { name: 'viewport', content: 'width=device-width' }),
    h('title', null, title),
    h('style', null, STYLE),
  );
  const body = h('body', null, h('main', null, h('h1', null, title), ...content));
  return `<!doctype html>${render(h('html', { lang: 'en' }, head, body))}`;
}
