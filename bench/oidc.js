import { deepEqual, ok } from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJwt } from 'jose';
import { comparePairs } from './comparisons.js';
import { basic, person } from './dataset.js';
import { LIMIT_SECONDS, loadOf, onePassOf, send, wrk } from './load.js';
import { inMemoryProvider } from './peers/index.js';
import { whole } from './report.js';
import { ADMIN } from './rolebook.js';
import { SCOPE, visitorsOf } from './visitors.js';
import { folder } from './workspace.js';

const AUDIENCE = 'https://api.example';
const USED_ONCE = 5000;

const userinfo = (token) => ['/oidc/userinfo', { authorization: `Bearer ${token}` }];
const formFrom = ({ name, secret }, path, fields) => [
  path,
  { ...basic(name, secret), 'content-type': 'application/x-www-form-urlencoded' },
  String(new URLSearchParams(fields)),
];
const clientCredentials = (service) =>
  formFrom(service, '/oidc/token', { grant_type: 'client_credentials', resource: AUDIENCE });

async function ask(url, [path, headers, body]) {
  const response = await fetch(url + path, { headers, ...(body && { method: 'POST', body }) });
  if (!response.ok) throw new Error(`${path} gave ${response.status}: ${await response.text()}`);
  return response.json();
}

/** Without the values that differ from one token to the next. */
function claimsIn(jwt) {
  const varying = ['iss', 'iat', 'exp', 'jti', 'sid', 'at_hash', 'auth_time'];
  return Object.fromEntries(
    Object.entries(decodeJwt(jwt)).map(([name, value]) => [name, varying.includes(name) || value]),
  );
}

/** Its user is one of the imported ones, with three roles. */
async function registerService(url) {
  await send('POST', `${url}/applications`, ADMIN, { name: 'api', audience: AUDIENCE });
  const fields = { name: 'service', apis: ['api'], serviceUser: person(1).username };
  const { secret } = await send('POST', `${url}/applications`, ADMIN, fields);
  const service = { name: fields.name, secret };
  const { access_token } = await ask(url, clientCredentials(service));
  const { sub, groups, permissions } = decodeJwt(access_token);
  return { ...service, claims: { sub, groups, permissions } };
}

/** Gives the load, and the access tokens that it has been given so far. */
function refreshesOf(url, { name, secret }, refreshTokens) {
  const [queue, issued] = [join(folder, randomUUID()), join(folder, randomUUID())];
  writeFileSync(queue, refreshTokens.join('\n'));
  writeFileSync(issued, '');
  const linesOf = (file) => readFileSync(file, 'utf8').split('\n').filter(Boolean);
  async function refresh({ seconds }) {
    const args = [queue, issued, seconds, basic(name, secret).authorization];
    const result = await wrk('refreshes', url, args, { seconds: seconds + LIMIT_SECONDS });
    ok(linesOf(queue).length === refreshTokens.length, 'A refresh gave no refresh token.');
    return result;
  }
  return { refresh, accessTokens: () => linesOf(issued) };
}

/** The loads, and what the first answer to each says. */
async function loadsOn(url, { application, service }, visitors) {
  const tokens = visitors.map(({ access_token }) => access_token);
  const introspection = (token) => formFrom(application, '/oidc/introspect', { token });
  const [first, ...others] = visitors.map(({ refresh_token }) => refresh_token);
  const grant = { grant_type: 'refresh_token', refresh_token: first };
  const refreshed = await ask(url, formFrom(application, '/oidc/token', grant));
  ok(refreshed.refresh_token !== first, `${url} does not rotate refresh tokens.`);
  const { active, sub, scope } = await ask(url, introspection(tokens[0]));
  ok(active, `${url} does not know its token.`);
  const answers = {
    idToken: claimsIn(refreshed.id_token),
    userinfo: await ask(url, userinfo(tokens[0])),
    introspection: { sub, scope },
    serviceToken: claimsIn((await ask(url, clientCredentials(service))).access_token),
  };

  const chains = [refreshed.refresh_token, ...others];
  const { refresh, accessTokens } = refreshesOf(url, application, chains);
  let pass;
  async function userinfoOnce() {
    while (accessTokens().length < USED_ONCE) await refresh({ seconds: 1 });
    pass ??= onePassOf(url, accessTokens().slice(0, USED_ONCE).map(userinfo));
    return pass();
  }
  return {
    answers,
    refresh,
    userinfo: loadOf(url, tokens.map(userinfo)),
    userinfoOnce,
    introspection: loadOf(url, tokens.map(introspection)),
    clientCredentials: loadOf(url, [clientCredentials(service)]),
  };
}

export async function besideProvider(name, { url, users }, options) {
  const { secret, visitors } = await visitorsOf('client', url, users);
  const clients = { application: { name: 'client', secret }, service: await registerService(url) };
  const peerUrl = await inMemoryProvider({ ...clients, audience: AUDIENCE, scope: SCOPE });
  const peerVisitors = [];
  for (const { access_token } of visitors) {
    const claims = await ask(url, userinfo(access_token));
    peerVisitors.push(await send('POST', `${peerUrl}/sign-in`, {}, claims));
  }
  const ours = await loadsOn(url, clients, visitors);
  const theirs = await loadsOn(peerUrl, clients, peerVisitors);
  deepEqual(ours.answers, theirs.answers);

  const isSqlite = name === 'SQLite';
  const pair = (what, load, target) => [what, ours[load], theirs[load], target];
  await comparePairs(
    `Beside oidc-provider in memory: ${name}, ${whole(users)} users`,
    'oidc-provider',
    options,
    [
      pair('a refresh', 'refresh', isSqlite ? 0.6 : 0.3),
      pair('userinfo', 'userinfo', isSqlite && 1),
      pair('introspection', 'introspection', isSqlite && 1),
      pair('client credentials', 'clientCredentials', isSqlite && 0.8),
      pair(`userinfo, each of ${whole(USED_ONCE)} tokens once`, 'userinfoOnce'),
    ],
  );
}
