// Written from the vendors' documents. They were not compared with the real services.
import { nowInSeconds, startOpenId } from './openid.js';
import { CLIENT, codeFlow, sendJson, startSite } from './site.js';

export const TENANT = '6f1c0d52-8a41-4c7e-9b35-2d7e5a90c1f4';
export const ORGANIZATION = 'acme';

/** A person has `sub`, `email` and `email_verified`, and `hd` if they are in a Workspace. */
export function startGoogle() {
  return startOpenId({
    kind: 'google',
    discovery: { scopes_supported: ['openid', 'email', 'profile'] },
    claimsFor: () => ({ azp: CLIENT.clientId, auth_time: undefined }),
  });
}

/** A person has `sub` and `email`, and `xms_edov` and `groups` if the app's registration asks for them. */
export function startEntra() {
  return startOpenId({
    kind: 'entra',
    path: `/${TENANT}/v2.0`,
    discovery: {
      scopes_supported: ['openid', 'profile', 'email', 'offline_access'],
      authorization_response_iss_parameter_supported: undefined,
    },
    claimsFor: (query) => ({
      ver: '2.0',
      tid: TENANT,
      iat: nowInSeconds() - 300,
      nbf: nowInSeconds() - 300,
      // As its users report, `max_age` also shortens the life of a token.
      exp: nowInSeconds() + Number(query.get('max_age') ?? 3600),
    }),
  });
}

/**
 * GitHub, with its API where GitHub Enterprise Server has it. A person has `id`, `login`, `name`,
 * `emails` as the API lists them, their `membership` of ORGANIZATION, such as `{ state: 'active' }`,
 * and `teams` as `organization/slug`.
 */
export async function startGitHub() {
  const site = await startSite();
  const flow = codeFlow(site);

  const api =
    (scope, answer) =>
    (response, { query, headers }) => {
      const signIn = flow.signInOf(headers);
      if (!signIn) return sendJson(response, { message: 'Bad credentials' }, 401);
      const isAllowed = !scope || signIn.query.get('scope').split(' ').includes(scope);
      const body = isAllowed && answer(signIn.person);
      if (!body) return sendJson(response, { message: 'Not Found' }, 404);
      if (!Array.isArray(body)) return sendJson(response, body);
      const size = Math.min(Number(query.get('per_page') ?? 30), 100);
      const page = Number(query.get('page') ?? 1);
      const more = body.length > page * size && { link: `<?page=${page + 1}>; rel="next"` };
      return sendJson(response, body.slice((page - 1) * size, page * size), 200, more);
    };

  function tokenFor(form) {
    if (
      form.get('client_id') !== CLIENT.clientId ||
      form.get('client_secret') !== CLIENT.clientSecret
    )
      return { error: 'incorrect_client_credentials' };
    const signIn = flow.redeem(form);
    if (!signIn) return { error: 'bad_verification_code' };
    const scope = signIn.query.get('scope').replaceAll(' ', ',');
    return { access_token: signIn.accessToken, token_type: 'bearer', scope };
  }

  Object.assign(site.routes, {
    '/login/oauth/authorize': (response, { query }) =>
      flow.authorize(response, query, `${site.url}/login/oauth`),
    // An error has the status 200 too, and the answer is a form unless JSON was asked for.
    '/login/oauth/access_token': (response, { form, headers }) =>
      headers.accept === 'application/json'
        ? sendJson(response, tokenFor(form))
        : response.end(new URLSearchParams(tokenFor(form)).toString()),
    '/api/v3/user': api(undefined, ({ id, login, name = null }) => ({
      id,
      login,
      name,
      email: null,
    })),
    '/api/v3/user/emails': api('user:email', ({ emails = [] }) => emails),
    [`/api/v3/user/memberships/orgs/${ORGANIZATION}`]: api(
      'read:org',
      ({ membership }) => membership && { role: 'member', ...membership },
    ),
    '/api/v3/user/teams': api('read:org', ({ teams = [] }) =>
      teams
        .map((team) => team.split('/'))
        .map(([login, slug]) => ({ slug, organization: { login } })),
    ),
  });
  return Object.assign(site, {
    fields: { kind: 'github', issuer: site.url, ...CLIENT },
    signInAs: flow.signInAs,
  });
}
