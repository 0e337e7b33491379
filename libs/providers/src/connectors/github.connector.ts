import type { ServerMetadata } from 'openid-client';
import { z } from 'zod';
import type { Account } from '../model/account.js';
import { authorizationAddress, configure, redeemCode } from './code-flow.js';
import { type Call, type Connector, textOf } from './connector.js';
import { withoutSlash } from './discovery.js';
import { Failure, withoutQuery } from './failure.js';
import type { Fetch } from './limited-fetch.js';

/** Gets a path of GitHub's API, as the person who has signed in. */
type Api = (path: string) => Promise<Response>;

const MAX_TEAM_PAGES = 5;

const USER = z.object({ id: z.int().positive(), login: z.string(), name: z.string().nullish() });
const EMAILS = z.array(
  z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }),
);
const MEMBERSHIP = z.object({ state: z.string(), role: z.string() });
const TEAMS = z.array(
  z.object({ slug: z.string(), organization: z.object({ login: z.string() }) }),
);

/** GitHub has plain OAuth and no ID token, so its API says who has signed in. */
export class GitHubConnector implements Connector {
  addressOf(call: Call): Promise<string> {
    const { provider, attempt } = call;
    return authorizationAddress(call, serverAt(provider.issuer), {
      scope: provider.organization ? 'user:email read:org' : 'user:email',
      // GitHub cannot be made to ask for the password again.
      ...(attempt.freshSince !== undefined && { prompt: 'select_account' }),
    });
  }

  async accountOf(call: Call, callbackQuery: URLSearchParams): Promise<Account> {
    const { organization, groupRoles } = call.provider;
    const api = await openApi(call, callbackQuery);
    const user = await read(await api('/user'), USER);
    if (organization) await checkMembership(api, organization);
    const emails = await read(await api('/user/emails?per_page=100'), EMAILS);
    const groups =
      organization && groupRoles.length > 0 ? await teamsIn(api, organization) : undefined;
    const mainFirst = emails.toSorted((a, b) => Number(b.primary) - Number(a.primary));
    const [firstName, ...otherNames] = user.name?.trim().split(/\s+/) ?? [];
    return {
      // A login can be changed, and then taken by someone else.
      subject: String(user.id),
      email: mainFirst[0]?.email,
      verifiedEmails: mainFirst
        .filter(({ email, verified }) => verified && !email.includes('@users.noreply.'))
        .map(({ email }) => email),
      memberName: organization ? user.login : undefined,
      firstName: textOf(firstName),
      lastName: textOf(otherNames.join(' ')),
      groups,
      claims: { ...user, emails, ...(groups && { teams: groups }) },
    };
  }
}

function serverAt(site: string): ServerMetadata {
  // This is what GitHub sends as the callback's `iss`.
  const issuer = `${withoutSlash(site)}/login/oauth`;
  return {
    issuer,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/access_token`,
    token_endpoint_auth_methods_supported: ['client_secret_post'],
  };
}

async function openApi(call: Call, callbackQuery: URLSearchParams): Promise<Api> {
  const site = withoutSlash(call.provider.issuer);
  const configuration = configure({ ...call, fetch: withErrorStatus(call.fetch) }, serverAt(site));
  const tokens = await redeemCode(configuration, call.attempt, callbackQuery);
  const root = site === 'https://github.com' ? 'https://api.github.com' : `${site}/api/v3`;
  const headers = {
    accept: 'application/vnd.github+json',
    authorization: `Bearer ${tokens.access_token}`,
    'user-agent': 'Rolebook',
  };
  return (path) => call.fetch(root + path, { headers });
}

/** GitHub's token endpoint answers an error with 200, where OAuth has 400. */
function withErrorStatus(fetch: Fetch): Fetch {
  return async (url, init) => {
    const response = await fetch(url, init);
    const body = (await jsonOf(response.clone())) as { error?: unknown } | null | undefined;
    return textOf(body?.error) ? Response.json(body, { status: 400 }) : response;
  };
}

async function checkMembership(api: Api, organization: string): Promise<void> {
  const refuse = (cause: string): Failure => new Failure('not-in-organization', cause);
  const response = await api(`/user/memberships/orgs/${encodeURIComponent(organization)}`);
  if (response.status === 404) throw refuse(`GitHub knows of no membership of ${organization}.`);
  if (response.status === 403)
    throw refuse(`GitHub hides the membership. An owner of ${organization} must approve the app.`);
  const { state, role } = await read(response, MEMBERSHIP);
  if (state !== 'active') throw refuse(`The membership of ${organization} is ${state}.`);
  if (role === 'billing_manager') throw refuse(`They only manage the bills of ${organization}.`);
}

/** Undefined if the list may be incomplete, since a missing team would cost its member a role. */
async function teamsIn(api: Api, organization: string): Promise<string[] | undefined> {
  const slugs: string[] = [];
  for (let page = 1; page <= MAX_TEAM_PAGES; page++) {
    const response = await api(`/user/teams?per_page=100&page=${page}`);
    const { ok, headers } = response;
    if (!ok || headers.get('x-github-sso')?.startsWith('partial-results')) return undefined;
    for (const team of await read(response, TEAMS))
      if (team.organization.login.toLowerCase() === organization.toLowerCase())
        slugs.push(team.slug);
    if (!headers.get('link')?.includes('rel="next"')) return slugs;
  }
  return undefined;
}

async function read<T>(response: Response, schema: z.ZodType<T>): Promise<T> {
  const place = withoutQuery(response.url);
  if (!response.ok) throw Failure.invalid(`${place} answered ${response.status}.`);
  const result = schema.safeParse(await jsonOf(response));
  if (!result.success) throw Failure.invalid(`The answer of ${place} is not what GitHub sends.`);
  return result.data;
}

function jsonOf(response: Response): Promise<unknown> {
  return response.json().catch(() => undefined);
}
