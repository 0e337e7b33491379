import { names, times } from '../support/client.js';
import { newKey, nowInSeconds } from '../support/providers/openid.js';
import { failureAt, refused } from '../support/providers/outcome.js';
import { signInAt } from '../support/providers/sign-in.js';
import { sendJson } from '../support/providers/site.js';
import {
  ORGANIZATION,
  startEntra,
  startGitHub,
  startGoogle,
  TENANT,
} from '../support/providers/vendors.js';
import { startServer } from '../support/server.js';

const INVALID = 'was not valid.';
const OTHER_TENANT = '0b7e3c19-55d2-4f08-a6c3-91e4d8b27a60';
/** The email of a user whose account no test may take over. */
const BOSS = 'boss@acme.example';

let server, google, entra, github, boss;
beforeAll(async () => {
  [google, entra, github] = await Promise.all([startGoogle(), startEntra(), startGitHub()]);
  server = await startServer({ OUTBOUND_ALLOWED: `${google.url} ${entra.url} ${github.url}` });
  const { admin } = server;
  await admin.create('/roles', { name: 'OPS' });
  boss = await admin.create('/users', { username: 'boss', email: BOSS });
  const shared = {
    domains: ['acme.example'],
    createUsers: true,
    groupRoles: [{ group: 'ops', role: 'OPS' }],
  };
  for (const fields of [
    { name: 'google', ...google.fields, domains: ['acme.example', 'gmail.com'], groupRoles: [] },
    { name: 'entra', ...entra.fields },
    { name: 'github', ...github.fields, organization: ORGANIZATION },
    { name: 'any-github', ...github.fields, groupRoles: [] },
  ])
    await admin.create('/providers', { ...shared, ...fields });
});

const failure = (name, options) => failureAt(server, name, () => signInAt(server, name, options));
const userAt = async (name, options) => (await signInAt(server, name, options)).user;
const holdsOps = async (name) => names((await userAt(name)).roles).includes('OPS');
const lastDemand = ({ requests }) =>
  Object.fromEntries(
    requests.findLast(({ pathname }) => pathname.endsWith('/authorize')).searchParams,
  );

async function expectKeptOut(name) {
  const { status, user } = await signInAt(server, name);
  const links = await server.admin.read(`/users/${boss.id}/identities`);
  expect({ status, user, links }).toEqual({ status: 403, user: undefined, links: [] });
}

describe('Google', () => {
  const GUS = { sub: '1001', email: 'gus@acme.example', email_verified: true, hd: 'acme.example' };

  test('links a Workspace account to the user with its email', async () => {
    const { id } = await server.admin.create('/users', { username: 'gus', email: GUS.email });
    google.signInAs(GUS);
    expect((await userAt('google')).id).toBe(id);
  });

  test('proves a Gmail address without a Workspace', async () => {
    google.signInAs({ sub: '1002', email: 'gia@gmail.com', email_verified: true });
    expect((await userAt('google')).email).toBe('gia@gmail.com');
  });

  test.each([
    ['a personal account with a company address', { hd: undefined }],
    ['another Workspace', { hd: 'other.example' }],
    ['an unverified email', { email_verified: false }],
  ])('%s takes over nothing', async (_what, claims) => {
    google.signInAs({ ...GUS, sub: '1003', email: BOSS, ...claims });
    await expectKeptOut('google');
  });

  test('may name its issuer without the scheme, and such a token is checked like any other', async () => {
    const bare = { ...GUS, iss: new URL(google.url).host };
    google.signInAs(bare);
    expect((await userAt('google')).email).toBe(GUS.email);
    google.signInAs(bare, { key: newKey() });
    expect(await failure('google')).toEqual(refused(INVALID, 'signature'));
    google.signInAs({ ...bare, nonce: 'another' });
    expect(await failure('google')).toEqual(refused(INVALID, '"nonce"'));
    google.signInAs({ ...GUS, iss: 'other.example' });
    expect(await failure('google')).toEqual(refused(INVALID, 'other.example, not'));
  });

  test('shows its choice of accounts when a fresh sign-in is wanted', async () => {
    google.signInAs(GUS);
    expect((await userAt('google', { prompt: 'login' })).email).toBe(GUS.email);
    const { prompt, max_age } = lastDemand(google);
    expect([prompt, max_age]).toEqual(['select_account', undefined]);
  });
});

describe('Entra ID', () => {
  const EVA = { sub: 'eva', email: 'eva@acme.example', xms_edov: true };

  test('links a member whose email has a verified domain, and Graph is not asked', async () => {
    const { id } = await server.admin.create('/users', { username: 'eva', email: EVA.email });
    entra.signInAs(EVA);
    expect((await userAt('entra')).id).toBe(id);
    expect(entra.requests.map(({ pathname }) => pathname)).not.toContain('/userinfo');
  });

  test.each([
    ['an email without xms_edov', { xms_edov: undefined, email_verified: true }],
    ['an email with a false xms_edov', { xms_edov: false }],
    ['a sign-in name', { email: undefined, preferred_username: BOSS, upn: BOSS }],
    ['a guest with a personal account', { idp: 'live.com' }],
    ['a guest from another tenant', { idp: `https://sts.windows.net/${OTHER_TENANT}/` }],
  ])('%s takes over nothing', async (_what, claims) => {
    entra.signInAs({ ...EVA, sub: 'intruder', email: BOSS, ...claims });
    await expectKeptOut('entra');
  });

  test('refuses a token of another tenant, by its issuer or by its tid', async () => {
    const iss = `${entra.url}/${OTHER_TENANT}/v2.0`;
    entra.signInAs({ ...EVA, email: BOSS, tid: OTHER_TENANT, iss });
    expect(await failure('entra')).toEqual(refused(INVALID, `${iss}, not ${entra.fields.issuer}`));
    entra.signInAs({ ...EVA, email: BOSS, tid: OTHER_TENANT });
    expect(await failure('entra')).toEqual(refused(INVALID, `${OTHER_TENANT}, not ${TENANT}`));
  });

  test('changes no role if there are too many groups for the token', async () => {
    const overage = {
      _claim_names: { groups: 'src1' },
      _claim_sources: { src1: { endpoint: `${entra.url}/graph` } },
    };
    const held = [];
    for (const claims of [
      overage,
      { groups: ['ops'] },
      overage,
      { hasgroups: true, groups: [] },
      { groups: ['dev'] },
    ]) {
      entra.signInAs({ ...EVA, ...claims });
      held.push(await holdsOps('entra'));
    }
    expect(held).toEqual([false, true, true, true, false]);
    expect(entra.requests.map(({ pathname }) => pathname)).not.toContain('/graph');
  });

  test('must ask again when a fresh sign-in is wanted', async () => {
    entra.signInAs({ ...EVA, auth_time: nowInSeconds() - 300 });
    expect((await userAt('entra', { prompt: 'login' })).email).toBe(EVA.email);
    expect(lastDemand(entra)).toMatchObject({ prompt: 'login', max_age: '300' });
    entra.signInAs({ ...EVA, auth_time: nowInSeconds() - 600 });
    expect(await failure('entra', { prompt: 'login' })).toEqual(
      refused('did not ask you', 'auth_time'),
    );
  });
});

describe('GitHub', () => {
  const emailOf = (email, fields) => ({ email, primary: true, verified: true, ...fields });
  const member = (id, login, fields) => ({ id, login, membership: { state: 'active' }, ...fields });
  beforeEach(() => void (github.answers = {}));

  test('links by any verified email, and then by the number of the account', async () => {
    const { id } = await server.admin.create('/users', {
      username: 'hal',
      email: 'hal@acme.example',
    });
    const emails = [emailOf('hal@home.example'), emailOf('hal@acme.example', { primary: false })];
    github.signInAs({ id: 1, login: 'hal', emails });
    expect((await userAt('any-github')).id).toBe(id);
    github.signInAs({ id: 1, login: 'renamed' });
    expect((await userAt('any-github', { prompt: 'login' })).id).toBe(id);
    expect(lastDemand(github)).toMatchObject({ scope: 'user:email', prompt: 'select_account' });
    github.signInAs({ id: 2, login: 'hal' });
    await expectKeptOut('any-github');
  });

  test('an unverified email takes over nothing', async () => {
    github.signInAs({ id: 3, login: 'intruder', emails: [emailOf(BOSS, { verified: false })] });
    await expectKeptOut('any-github');
  });

  test.each([
    [{ state: 'pending' }, 'is pending'],
    [undefined, 'no membership'],
    [{ state: 'active', role: 'billing_manager' }, 'bills'],
  ])('the membership %j takes over nothing', async (membership, cause) => {
    github.signInAs({ id: 4, login: 'outsider', emails: [emailOf(BOSS)], membership });
    expect(await failure('github')).toEqual(refused('is not a member', cause));
    await expectKeptOut('github');
  });

  test('lets a member in for as long as they are one', async () => {
    github.signInAs(member(5, 'mia', { name: 'Mia de Vries' }));
    expect(await userAt('github')).toMatchObject({
      username: 'mia',
      firstName: 'Mia',
      lastName: 'de Vries',
    });
    github.signInAs({ id: 5, login: 'mia' });
    expect(await failure('github')).toEqual(refused('is not a member', 'no membership'));
  });

  test('the log says so if the organization has not approved the app', async () => {
    github.signInAs(member(5, 'mia'));
    github.answers[`/api/v3/user/memberships/orgs/${ORGANIZATION}`] = (response) =>
      sendJson(response, {}, 403);
    expect(await failure('github')).toEqual(refused('is not a member', 'must approve the app'));
  });

  test('roles follow the teams of the organization, if their list is complete', async () => {
    const others = (count) => times(count, (n) => `other/team-${n}`);
    const holdsWith = (teams) => {
      github.signInAs(member(6, 'tom', { teams }));
      return holdsOps('github');
    };
    expect(await holdsWith(['other/ops'])).toBe(false);
    expect(await holdsWith([...others(150), 'Acme/ops'])).toBe(true);
    expect(await holdsWith(others(501))).toBe(true);
    for (const [status, headers] of [
      [403],
      [200, { 'x-github-sso': 'partial-results; organizations=7' }],
    ]) {
      github.answers['/api/v3/user/teams'] = (response) => sendJson(response, [], status, headers);
      expect(await holdsWith([])).toBe(true);
    }
    github.answers = {};
    expect(await holdsWith([])).toBe(false);
  });

  test.each([
    [{ code: 'guessed' }, 'bad_verification_code'],
    [{ iss: 'https://other.example' }, 'https://other.example, not'],
  ])('a callback with %j fails', async (callback, cause) => {
    github.signInAs(member(5, 'mia'), { callback });
    expect(await failure('github')).toEqual(refused(INVALID, cause));
  });

  test('an account without a number is refused', async () => {
    github.signInAs(member(undefined, 'mia'));
    expect(await failure('github')).toEqual(refused(INVALID, '/user is not what GitHub sends'));
  });
});
