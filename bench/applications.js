import { basic, PASSWORD, PERMISSION, person, RETURNING, spread } from './dataset.js';
import { loadOf, medians } from './load.js';
import { atLeast, decimal, printTable, whole } from './report.js';
import { ADMIN } from './rolebook.js';

const REDIRECT_URI = 'http://app.example/callback';
/** As the proxies' blocks ask. */
const RELAY = { 'sec-rolebook-relay': '1' };
const REFRESHERS = 16;

const cookieOf = ({ headers }) => headers.getSetCookie()[0].split(';')[0];
const locationOf = ({ headers }) => new URL(headers.get('location'));

/** Registers an application, and gives the requests that it and its visitors make. */
async function register(url) {
  const send = async (path, headers, body) => {
    const response = await fetch(url + path, {
      method: body ? 'POST' : 'GET',
      headers,
      body,
      redirect: 'manual',
    });
    const text = await response.text();
    if (response.status >= 400) throw new Error(`${path} gave ${response.status}: ${text}`);
    return { headers: response.headers, text };
  };
  const fields = { name: 'app', url: 'http://app.example', redirectUris: [REDIRECT_URI] };
  const created = await send(
    '/applications',
    { ...ADMIN, 'content-type': 'application/json' },
    JSON.stringify(fields),
  );
  const client = basic('app', JSON.parse(created.text).secret);
  const tokens = async (grant) =>
    JSON.parse((await send('/oidc/token', client, new URLSearchParams(grant))).text);

  async function signIn(username) {
    const session = {
      cookie: cookieOf(
        await send('/login', {}, new URLSearchParams({ username, password: PASSWORD })),
      ),
    };
    const start = await send('/auth/apps/app/start');
    const entry = await send(`/auth/enter${locationOf(start).search}`, session);
    const callback = await send(`/auth/apps/app/callback${locationOf(entry).search}`, {
      cookie: cookieOf(start),
    });
    const request = {
      client_id: 'app',
      response_type: 'code',
      scope: 'openid profile email groups',
      redirect_uri: REDIRECT_URI,
    };
    const code = locationOf(
      await send(`/oidc/authorize?${new URLSearchParams(request)}`, session),
    ).searchParams.get('code');
    return {
      cookie: cookieOf(callback),
      ...(await tokens({ grant_type: 'authorization_code', code, redirect_uri: REDIRECT_URI })),
    };
  }
  return { signIn, tokens };
}

/** Each refresh needs the token from the one before, which wrk cannot follow. */
function refreshLoad(tokens, visitors) {
  return async ({ seconds }) => {
    const start = performance.now();
    let count = 0;
    await Promise.all(
      visitors.map(async (visitor) => {
        for (; performance.now() - start < seconds * 1000; count++) {
          Object.assign(
            visitor,
            await tokens({ grant_type: 'refresh_token', refresh_token: visitor.refresh_token }),
          );
        }
      }),
    );
    return { rate: count / ((performance.now() - start) / 1000) };
  };
}

export async function throughApplications(name, { url, users, loads }, options) {
  const { signIn, tokens } = await register(url);
  const visitors = [];
  const usernames = spread(RETURNING, users).map((n) => person(n).username);
  for (const username of usernames) visitors.push(await signIn(username));
  const check = `/auth/check?app=app&permission=${PERMISSION}`;
  const results = await medians(
    {
      'a check by Basic': loads.checks['by Basic'],
      'a check by Basic, for the application': loadOf(
        url,
        usernames.map((username) => [check, { ...basic(username), ...RELAY }]),
      ),
      'a check by cookie': loadOf(
        url,
        visitors.map(({ cookie }) => [check, { cookie, ...RELAY }]),
      ),
      userinfo: loadOf(
        url,
        visitors.map(({ access_token }) => [
          '/oidc/userinfo',
          { authorization: `Bearer ${access_token}` },
        ]),
      ),
      refresh: refreshLoad(tokens, visitors.slice(0, REFRESHERS)),
    },
    options,
  );
  printTable(
    `Applications: ${name}, ${whole(users)} users, requests a second`,
    ['Request', 'Rate', 'Of the rate by Basic'],
    Object.entries(results).map(([what, { rate }]) => {
      const share = rate / results['a check by Basic'].rate;
      return [
        what,
        whole(rate),
        what === 'a check by cookie' ? atLeast(share, 0.9) : decimal(share),
      ];
    }),
  );
}
