import { basic, PASSWORD, person, RETURNING, spread } from './dataset.js';
import { send } from './load.js';
import { ADMIN } from './rolebook.js';

export const SCOPE = 'openid profile email groups';

const cookieOf = ({ headers }) => headers.getSetCookie()[0].split(';')[0];
const locationOf = ({ headers }) => new URL(headers.get('location'));

/** Registers an application, and signs the returning users in to it, by the gate and by OpenID Connect. */
export async function visitorsOf(name, url, users) {
  const redirectUri = `http://${name}.example/callback`;
  const { secret } = await send('POST', `${url}/applications`, ADMIN, {
    name,
    url: `http://${name}.example`,
    redirectUris: [redirectUri],
  });

  async function visit(path, headers, form) {
    const request = form ? { method: 'POST', body: new URLSearchParams(form) } : {};
    const response = await fetch(url + path, { ...request, headers, redirect: 'manual' });
    const text = await response.text();
    if (response.status >= 400) throw new Error(`${path} gave ${response.status}: ${text}`);
    return { headers: response.headers, text };
  }

  async function signIn(username) {
    const session = {
      cookie: cookieOf(await visit('/login', {}, { username, password: PASSWORD })),
    };
    const start = await visit(`/auth/apps/${name}/start`);
    const entry = await visit(`/auth/enter${locationOf(start).search}`, session);
    const callback = await visit(`/auth/apps/${name}/callback${locationOf(entry).search}`, {
      cookie: cookieOf(start),
    });
    const request = {
      client_id: name,
      response_type: 'code',
      scope: SCOPE,
      redirect_uri: redirectUri,
    };
    const code = locationOf(
      await visit(`/oidc/authorize?${new URLSearchParams(request)}`, session),
    ).searchParams.get('code');
    const grant = { grant_type: 'authorization_code', code, redirect_uri: redirectUri };
    const { text } = await visit('/oidc/token', basic(name, secret), grant);
    return { username, cookie: cookieOf(callback), ...JSON.parse(text) };
  }

  const visitors = [];
  for (const n of spread(RETURNING, users)) visitors.push(await signIn(person(n).username));
  return { secret, visitors };
}
