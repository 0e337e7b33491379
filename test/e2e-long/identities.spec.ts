import { FORMS, HOUR, inMs, names, PASSWORD, times } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { addTotp, totp } from '../support/factors.js';
import { startLogoutReceiver } from '../support/logout-receiver.js';
import { claimsOf, registerClient } from '../support/oidc.js';
import { nowInSeconds, startOpenId } from '../support/providers/openid.js';
import { arriveAt, callbackFrom, signInAt, Visitor } from '../support/providers/sign-in.js';
import { startServer } from '../support/server.js';

const clock = newClock();
let server, admin, anonymous, site, otherSite, corp, client, receiver;

beforeAll(async () => {
  [site, otherSite, receiver] = await Promise.all([
    startOpenId(),
    startOpenId(),
    startLogoutReceiver(),
  ]);
  server = await startServer({
    ...clock.settings,
    OUTBOUND_ALLOWED: `${site.url} ${otherSite.url} ${receiver.url}`,
  });
  ({ admin, anonymous } = server);
  for (const name of ['STAFF', 'OPS', 'DEV', 'OTHER']) await admin.create('/roles', { name });
  await admin.create('/roles', { name: 'HELPDESK', permissions: ['users:write'] });
  await admin.create('/roles', { name: 'FEEDER', permissions: ['users:provision'] });
  await admin.create('/roles', { name: 'CAREFUL', requiresSecondFactor: true });
  corp = await register('corp', {
    createUsers: true,
    roles: ['STAFF'],
    groupRoles: [
      { group: 'ops', role: 'OPS' },
      { group: 'sre', role: 'OPS' },
      { group: 'dev', role: 'DEV' },
      { group: 'root', role: 'ADMIN' },
    ],
  });
  await register('closed');
  await register('trusted', { trustsSecondFactor: true });
  client = await registerClient(server, 'wiki');
});

const register = (name, fields, { fields: own } = site) =>
  admin.create('/providers', { name, ...own, domains: ['corp.test'], ...fields });
const person = (name, claims) => ({
  sub: name,
  email: `${name}@corp.test`,
  email_verified: true,
  ...claims,
});
const addUser = (name, fields) =>
  admin.create('/users', { username: name, email: `${name}@corp.test`, ...fields });
const linksOf = ({ id }) => admin.read(`/users/${id}/identities`);
const rolesOf = async ({ id }) => names((await admin.read(`/users/${id}`)).roles).toSorted();
const idTokenOf = async (browser) => claimsOf(anonymous, (await client.signIn(browser)).id_token);

function signIn(claims, name = 'corp', options = {}) {
  for (const each of [site, otherSite]) each.signInAs(claims);
  return signInAt(server, name, options);
}

async function expectRefusal(claims, words, name) {
  const { status, alert, user } = await signIn(claims, name);
  expect({ status, alert, user }).toEqual({ status: 403, alert: expect.stringContaining(words) });
}

async function withPassword(username) {
  const visitor = new Visitor();
  await visitor.send(`${server.url}/login`, { username, password: PASSWORD });
  return visitor;
}

/** Presses the button for `errand`, and signs in at the provider. */
function goOn(errand, visitor, claims, name = 'corp') {
  site.signInAs(claims);
  return visitor.open(`${server.url}/login/providers/${name}/${errand}`, { form: {} });
}

describe('the first sign-in', () => {
  test('creates a newcomer with the roles of the provider and of their groups', async () => {
    const claims = person('ann', {
      given_name: 'Ann',
      family_name: 'x'.repeat(300),
      groups: ['ops', 'other'],
    });
    const { user, url } = await signIn(claims, 'corp', { next: '/applications?size=5' });
    expect(url).toBe(`${server.url}/applications?size=5`);
    expect(user).toMatchObject({
      username: 'ann@corp.test',
      email: 'ann@corp.test',
      firstName: 'Ann',
      lastName: null,
    });
    expect(await rolesOf(user)).toEqual(['OPS', 'STAFF']);
    expect(await linksOf(user)).toMatchObject([
      { provider: 'corp', subject: 'ann', label: 'ann@corp.test', lastUsedAt: expect.any(String) },
    ]);
    expect(await admin.read(`/sign-ins?user=${user.id}`)).toMatchObject([
      { outcome: 'succeeded', methods: ['fed'] },
    ]);
  });

  test('links by email, and from then on the link alone decides', async () => {
    const { id } = await addUser('bo');
    expect((await signIn(person('bo', { email: 'BO@Corp.Test' }), 'closed')).user.id).toBe(id);
    await addUser('renamed');
    for (const email of ['renamed@corp.test', 'bo@elsewhere.test', undefined])
      expect((await signIn(person('bo', { email }), 'closed')).user.id).toBe(id);
  });

  test('makes one user when it happens several times at once', async () => {
    site.signInAs(person('twin'));
    const visitors = times(4, () => new Visitor());
    const callbacks = await Promise.all(
      visitors.map((visitor) => callbackFrom(server, 'corp', { visitor })),
    );
    const arrivals = await Promise.all(
      visitors.map((visitor, n) => arriveAt(server, callbacks[n], visitor)),
    );
    const [user, ...more] = await admin.read('/users?q=twin');
    expect({ more, ids: arrivals.map((arrival) => arrival.user?.id) }).toEqual({
      more: [],
      ids: times(4, () => user.id),
    });
    expect(await linksOf(user)).toHaveLength(1);
  });

  test('refuses a stranger unless the provider creates users', () =>
    expectRefusal(person('stranger'), 'There is no user for stranger@corp.test', 'closed'));
});

describe('no user is taken over', () => {
  test.each([
    ['an unverified email', { email_verified: false }, 'has not confirmed'],
    [
      'an email that is not said to be verified',
      { email_verified: undefined },
      'has not confirmed',
    ],
    ['another domain', { email: 'kiss@other.test' }, 'not open to kiss@other.test'],
    ['a subdomain', { email: 'kiss@sub.corp.test' }, 'not open to'],
    ['a second at sign', { email: 'kiss@other.test@corp.test' }, 'not open to'],
    ['a letter that folds to theirs', { email: 'ki\u017Fs@corp.test' }, 'belongs to another user'],
    ['the Kelvin sign', { email: '\u212Aiss@corp.test' }, 'not open to'],
  ])('by %s', async (_, claims, words) => {
    const [known] = await admin.read('/users?username=kiss');
    const user = known ?? (await addUser('kiss'));
    await expectRefusal(person('kiss', claims), words);
    expect(await linksOf(user)).toEqual([]);
  });

  test('by an email outside the domains that a user has, or one that is only their username', async () => {
    await addUser('guest', { email: 'guest@other.test' });
    await expectRefusal(person('guest', { email: 'guest@other.test' }), 'not open to');
    await admin.create('/users', { username: 'named@corp.test' });
    await expectRefusal(person('named'), 'belongs to another user');
  });

  test('by an address that was given to someone else, until an admin removes the old link', async () => {
    const { user, client: browser } = await signIn(person('leaver'));
    await expectRefusal(person('leaver', { sub: 'leaver ' }), 'linked to another account');
    const [{ id }] = await linksOf(user);
    expect((await admin.delete(`/users/${user.id}/identities/${id}`)).status).toBe(204);
    expect(await browser.status('/me')).toBe(401);
    expect((await signIn(person('leaver', { sub: 'successor' }))).user.id).toBe(user.id);
  });

  test('by the same sub at a second provider, or at a new issuer', async () => {
    const { id } = await register('moving');
    const user = await addUser('cy');
    await signIn(person('cy'), 'moving');
    const stranger = person('cy', { email: 'someone@corp.test' });
    await expectRefusal(stranger, 'There is no user', 'closed');
    expect((await admin.patch(`/providers/${id}`, otherSite.fields)).status).toBe(200);
    await expectRefusal(stranger, 'There is no user', 'moving');
    expect(await linksOf(user)).toEqual([]);
  });

  test.each(['ADMIN', 'HELPDESK', 'FEEDER'])('who holds %s', async (role) => {
    const name = `holder-${role.toLowerCase()}`;
    const user = await addUser(name, { roles: ['USER', { name: role, expiresAt: inMs(HOUR) }] });
    await expectRefusal(person(name), 'under My account');
    expect(await admin.read(`/sign-ins?user=${user.id}`)).toMatchObject([
      { outcome: 'refused', reason: 'link-from-account' },
    ]);
  });

  test('by someone who signed in as it before the groups make it an admin', async () => {
    const { user, client: browser } = await signIn(person('helper'));
    const { secret } = await browser.create(`/users/${user.id}/tokens`, { name: 'left behind' });
    await admin.delete(`/users/${user.id}/identities/${(await linksOf(user))[0].id}`);
    await admin.patch(`/users/${user.id}`, { email: 'dana@corp.test' });
    await expectRefusal(person('dana', { groups: ['root'] }), 'under My account');
    expect(await anonymous.bearing(secret).status('/providers')).toBe(403);
  });

  test('by someone who set its password before the groups make it an admin', async () => {
    const planted = await addUser('boss', { password: PASSWORD });
    await expectRefusal(person('boss', { groups: ['root'] }), 'under My account');
    expect(await rolesOf(planted)).toEqual(['USER']);
    const provisioned = await addUser('chief');
    await signIn(person('chief', { groups: ['root'] }));
    expect(await rolesOf(provisioned)).toEqual(['ADMIN', 'USER']);
  });
});

test('a disabled user stays out, linked or not, and gains nothing', async () => {
  const { user: linked } = await signIn(person('dee'));
  await admin.patch(`/users/${linked.id}`, { enabled: false });
  const unlinked = await addUser('eve', { enabled: false });
  for (const name of ['dee', 'eve'])
    await expectRefusal(person(name, { groups: ['ops'] }), 'disabled');
  expect([await rolesOf(linked), await rolesOf(unlinked), await linksOf(unlinked)]).toEqual([
    ['STAFF'],
    ['USER'],
    [],
  ]);
});

test('a provider that is disabled signs in no one, also on the way back', async () => {
  const { id } = await register('paused', { createUsers: true });
  const visitor = new Visitor();
  site.signInAs(person('late'));
  const callback = await callbackFrom(server, 'paused', { visitor });
  await admin.patch(`/providers/${id}`, { enabled: false });
  expect(await arriveAt(server, callback, visitor)).toMatchObject({ status: 403, user: undefined });
  const { status, text } = await signIn(person('late'), 'paused');
  expect([status, text.includes('with paused'), text.includes('with corp')]).toEqual([
    404,
    false,
    true,
  ]);
});

describe('roles that follow groups', () => {
  test('come and go, leave other grants alone, and are on record', async () => {
    const user = await addUser('fay', { roles: ['OTHER', { name: 'DEV', expiresAt: inMs(HOUR) }] });
    const rolesAfter = async (groups) => (await signIn(person('fay', { groups }))) && rolesOf(user);
    expect(await rolesAfter(['ops', 'sre'])).toEqual(['DEV', 'OPS', 'OTHER']);
    expect(await rolesAfter(['sre', 'dev'])).toEqual(['DEV', 'OPS', 'OTHER']);
    expect(await rolesAfter(undefined)).toEqual(['DEV', 'OPS', 'OTHER']);
    const earlier = await clock.mark();
    expect(await rolesAfter([])).toEqual(['DEV', 'OTHER']);

    const events = await admin.read(`/audit?user=${user.id}`);
    expect(events.slice(0, 3).map(({ action, actor }) => `${action} ${actor.username}`)).toEqual(
      ['grant.revoked', 'identity.linked', 'grant.created'].map(
        (action) => `${action} rolebook:provider:corp`,
      ),
    );
    expect(await admin.read(`/access?role=OPS&user=${user.id}&at=${earlier}`)).toHaveLength(1);
  });

  test('take ADMIN from anyone but the last admin', async () => {
    const [chief] = await admin.read('/users?username=chief');
    await signIn(person('chief', { groups: [] }));
    expect(await rolesOf(chief)).toEqual(['USER']);
    await goOn('link', await withPassword('admin'), person('the-admin'));
    const { user } = await signIn(person('the-admin', { groups: ['dev'] }));
    expect([user.username, await rolesOf(user)]).toEqual(['admin', ['ADMIN', 'DEV']]);
  });
});

describe('a second factor', () => {
  test('is asked for unless the provider is trusted for it, and amr says which', async () => {
    const { path } = await admin.enrol('gus', { email: 'gus@corp.test' });
    const plain = await signIn(person('gus'));
    expect((await idTokenOf(plain.client)).amr).toEqual(['fed']);
    const { secret } = await addTotp(anonymous.as('gus'), path);

    const { url, user, visitor } = await signIn(person('gus'), 'corp', { next: '/me' });
    expect({ url, user }).toEqual({ url: `${server.url}/login/verify?next=%2Fme` });
    await visitor.send(url, { code: totp(secret, 1) });
    expect((await idTokenOf(visitor.at(url))).amr).toEqual(['fed', 'otp', 'mfa']);

    const trusted = await signIn(person('gus'), 'trusted');
    expect((await idTokenOf(trusted.client)).amr).toEqual(['fed', 'mfa']);
  });

  test('that a role or an application requires is met only by a trusted provider', async () => {
    await addUser('hal', { role: 'CAREFUL' });
    await admin.create('/applications', { name: 'vault', requiresSecondFactor: true });
    const checkAfter = async (name, provider) =>
      (await signIn(person(name), provider)).client.status('/auth/check?app=vault');
    expect((await signIn(person('hal'), 'closed')).url).toMatch(/\/factors$/);
    expect([await checkAfter('hal', 'trusted'), await checkAfter('ann', 'corp')]).toEqual([
      200, 403,
    ]);
  });

  test('that a provider vouched for still counts when access is checked again', async () => {
    const fields = { requiresSecondFactor: true, backchannelLogoutUri: receiver.url };
    const safe = await registerClient(server, 'safe', fields);
    const leaver = await addUser('ivo', { roles: ['USER', 'DEV'] });
    const [kept, lost] = [
      await safe.signIn((await signIn(person('hal'), 'trusted')).client),
      await safe.signIn((await signIn(person('ivo'), 'trusted')).client),
    ];
    await admin.patch(`/users/${leaver.id}`, { roles: ['USER'] });
    await receiver.waitFor((await claimsOf(anonymous, lost.id_token)).sid);
    expect([receiver.received.length, await safe.isActive(kept.access_token)]).toEqual([1, true]);
  });
});

test('a sign-in that the provider did not repeat is not taken for a fresh one', async () => {
  const yesterday = nowInSeconds() - 86_400;
  const { user, client: browser } = await signIn(person('ida', { auth_time: yesterday }));
  expect((await idTokenOf(browser)).auth_time).toBe(yesterday);
  expect((await browser.post(`/users/${user.id}/factors`, { type: 'totp' })).body.code).toBe(
    'factors-need-recent-sign-in',
  );
  const { headers } = await client.authorize(browser, { max_age: '600' });
  const { text } = await browser
    .accepting('text/html')
    .get(headers.location.replace('localhost', '127.0.0.1'));
  expect(text).toMatch(/href="\/login\/providers\/corp\?next=[^"]+prompt=login"/);
});

test("an admin's test sign-in shows what would happen, and changes nothing", async () => {
  const visitor = await withPassword('admin');
  const [{ id: newest }] = await admin.read('/audit');
  const { text, url } = await goOn(
    'test',
    visitor,
    person('trial', { groups: ['ops'], motto: '<b>' }),
  );
  expect(text).toMatch(/Create the user.*trial@corp\.test.*STAFF, OPS.*&lt;b>/s);
  expect((await visitor.open(url)).text).toContain('That did not work');
  const refused = await goOn('test', visitor, person('trial'), 'closed');
  expect((await goOn('test', visitor, person('trial'), 'paused')).text).toContain(
    'Create the user',
  );
  expect(refused.text).toContain('It would refuse them, and say: There is no user');
  expect([
    (await admin.read('/audit'))[0].id,
    (await visitor.at(server.url).read('/me')).username,
  ]).toEqual([newest, 'admin']);
  const { client: ann } = await signIn(person('ann'));
  expect((await ann.post(`/login/providers/${corp.name}/test`)).status).toBe(403);
});

describe('under My account', () => {
  test("people link an account with any email, but not another user's or a second one", async () => {
    const user = await admin.enrol('jo');
    const visitor = await withPassword('jo');
    expect((await goOn('link', visitor, person('ann'))).alert).toContain('linked to another user');
    const linked = await goOn('link', visitor, person('jo', { email: 'jo@home.test' }));
    expect([linked.url, linked.text.includes('jo@home.test')]).toEqual([
      server.url + user.path,
      true,
    ]);
    expect((await goOn('link', visitor, person('jo-2'))).alert).toContain(
      'linked to another account',
    );
    expect((await signIn(person('jo', { email: undefined }))).user.id).toBe(user.id);
  });

  test('a link that one user began is not finished for another', async () => {
    const [kim] = [await admin.enrol('kim'), await admin.enrol('lee')];
    const visitor = await withPassword('lee');
    site.signInAs(person('lee'));
    const stopsAt = (url) => url.includes('/callback?');
    const { url } = await visitor.open(`${server.url}/login/providers/corp/link`, {
      form: {},
      stopsAt,
    });
    await visitor.send(`${server.url}/login`, { username: 'kim', password: PASSWORD });
    expect([(await visitor.open(url)).status, await linksOf(kim)]).toEqual([403, []]);
  });

  test("people cannot remove their last way to sign in, or see another's links", async () => {
    const { user, visitor, client: browser } = await signIn(person('max'));
    const pathOf = ({ id }) => `/users/${user.id}/identities/${id}`;
    const [first] = await linksOf(user);
    expect((await browser.accepting(FORMS).read(pathOf(first)))._templates?.delete).toBeUndefined();
    expect((await browser.delete(pathOf(first))).body).toMatchObject({
      status: 409,
      code: 'last-way-to-sign-in',
    });
    await goOn('link', visitor, person('max'), 'closed');
    expect((await browser.delete(pathOf(first))).status).toBe(204);
    expect(await linksOf(user)).toMatchObject([{ provider: 'closed' }]);
    expect(await browser.status('/users/1/identities')).toBe(403);
  });

  test('linking and unlinking take a recent sign-in', async () => {
    const [jo] = await admin.read('/users?username=jo');
    const visitor = await withPassword('jo');
    await clock.advance(11 * 60_000, server);
    const [{ id }] = await linksOf(jo);
    expect((await goOn('link', visitor, person('jo'), 'closed')).alert).toContain('Sign in again');
    const { body } = await visitor.at(server.url).delete(`/users/${jo.id}/identities/${id}`);
    expect(body.code).toBe('identities-need-recent-sign-in');
  });
});
