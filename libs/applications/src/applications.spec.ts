import { digestOf } from '@rolebook/passwords';
import { RoleRemoval, removalQuery, UsersService } from '@rolebook/directory';
import { outcomeOf, startServices } from '../../../test/support/services.js';
import { rolesToldTo } from './claims/told-roles.js';
import {
  applicationChanges,
  applicationQuery,
  ApplicationSessions,
  ApplicationsModule,
  ApplicationsService,
  applicationVersion,
  enter,
  GateSessions,
  newApplication,
  OidcTokens,
  SigningKeys,
} from './index.js';

let app, admin, addRole, enrol, signIn, applications, member, outsider;
beforeAll(async () => {
  ({ app, admin, addRole, enrol, signIn } = await startServices(ApplicationsModule));
  applications = app.get(ApplicationsService);
  await addRole('STAFF');
  await addRole('LEADS', { includes: ['STAFF'] });
  member = await enrol('member', { roles: ['LEADS'] });
  outsider = await enrol('outsider');
});

const register = (fields, caller = admin) =>
  applications.create(caller, newApplication.parse(fields));
const add = async (name, fields = {}) => (await register({ name, ...fields })).application;

describe('registering', () => {
  test('gives a secret once, and keeps only its digest', async () => {
    const { application, secret } = await register({ name: 'wiki' });
    const stored = () => applications.get(admin, application.id);
    expect(await stored()).toMatchObject({ clientId: 'wiki', secretHash: digestOf(secret) });
    const replaced = await applications.replaceSecret(admin, application.id);
    expect(replaced.secret).not.toBe(secret);
    expect(await stored()).toMatchObject({ secretHash: digestOf(replaced.secret) });
  });

  test('gives a public client no secret', async () => {
    const { application, secret } = await register({ name: 'desktop', public: true });
    expect({
      secret,
      replacement: await outcomeOf(applications.replaceSecret(admin, application.id)),
    }).toEqual({ secret: undefined, replacement: 'conflict' });
  });

  test('takes an admin, a free name and a free client id', async () => {
    await add('taken', { clientId: 'TakenId' });
    expect({
      noAdmin: await outcomeOf(register({ name: 'free' }, member)),
      sameName: await outcomeOf(add('taken')),
      sameClientId: await outcomeOf(add('free', { clientId: 'TakenId' })),
      free: await outcomeOf(add('free')),
    }).toEqual({
      noAdmin: 'forbidden',
      sameName: 'conflict',
      sameClientId: 'conflict',
      free: 'done',
    });
  });
});

test('an edit of an outdated version is refused', async () => {
  const application = await add('edited');
  const retitle = (title) =>
    applications.patch(admin, application.id, applicationChanges.parse({ title }), {
      oneOf: [applicationVersion(application)],
    });
  expect({
    first: await outcomeOf(retitle('First')),
    second: await outcomeOf(retitle('Second')),
    title: (await applications.get(admin, application.id)).title,
  }).toEqual({ first: 'done', second: 'stale', title: 'First' });
});

describe('entering', () => {
  test('takes one of the roles, also through another role, and a second factor if asked', async () => {
    const open = await add('open');
    const forStaff = await add('for-staff', { roles: ['STAFF'] });
    const strict = await add('strict', { requiresSecondFactor: true });
    expect({
      anyoneIfNoRoles: enter(outsider, open).allowed,
      member: enter(member, forStaff).allowed,
      outsider: enter(outsider, forStaff).allowed,
      admin: enter(admin, forStaff).allowed,
      noSecondFactor: enter(member, strict).allowed,
    }).toEqual({
      anyoneIfNoRoles: true,
      member: true,
      outsider: false,
      admin: false,
      noSecondFactor: false,
    });
  });

  test('decides who sees an application, though admins see all', async () => {
    const { id } = await add('hidden', { roles: ['STAFF'] });
    const seenBy = async (actor) => ({
      read: await outcomeOf(applications.get(actor, id)),
      isListed: (await applications.list(actor, applicationQuery.parse({}))).items.some(
        (item) => item.id === id,
      ),
    });
    expect({
      member: await seenBy(member),
      admin: await seenBy(admin),
      outsider: await seenBy(outsider),
    }).toEqual({
      member: { read: 'done', isListed: true },
      admin: { read: 'done', isListed: true },
      outsider: { read: 'not-found', isListed: false },
    });
  });

  test('cannot be opened to all by deleting the role that it takes', async () => {
    const role = await addRole('BILLING');
    const { id } = await add('invoices', { roles: ['BILLING'] });
    const removeRole = () =>
      outcomeOf(app.get(RoleRemoval).remove(admin, role.id, removalQuery.parse({})));
    const whileNamed = await removeRole();
    await applications.remove(admin, id);
    expect({ whileNamed, afterwards: await removeRole() }).toEqual({
      whileNamed: 'conflict',
      afterwards: 'done',
    });
  });
});

describe('tokens that share a commit', () => {
  let client, sessions, tokens;
  beforeAll(async () => {
    client = await add('client');
    [sessions, tokens] = [app.get(ApplicationSessions), app.get(OidcTokens)];
    for (const grantId of ['kept', 'revoked'])
      await sessions.create(member, client, {
        grantId,
        sessionHash: null,
        payload: sessions.draft(String(member.id), 'client', []),
        expiresAt: Date.now() + 60_000,
      });
  });

  const issue = (secret, grantId, used) =>
    tokens.save({
      issued: [
        { secret, grantId, payload: {}, expiresAt: Date.now() + 60_000, isForRefresh: true },
      ],
      used,
    });
  const stateOf = async (secret) => {
    const token = await tokens.find(secret);
    return token ? (token.isConsumed ? 'used' : 'unused') : 'unknown';
  };

  test('are stored, except those of a session that has just been revoked', async () => {
    await sessions.revoke('revoked');
    await Promise.all([issue('a', 'kept'), issue('b', 'revoked'), issue('c', 'kept')]);
    expect(await Promise.all(['a', 'b', 'c'].map(stateOf))).toEqual([
      'unused',
      'unknown',
      'unused',
    ]);
  });

  test('leave the earlier token unused if theirs cannot be stored, and say so', async () => {
    await Promise.all(['first', 'second', 'taken'].map((secret) => issue(secret, 'kept')));
    const outcomes = await Promise.allSettled([
      issue('taken', 'kept', 'first'),
      issue('free', 'kept', 'second'),
    ]);
    expect({
      outcomes: outcomes.map(({ status }) => status),
      first: await stateOf('first'),
      second: await stateOf('second'),
    }).toEqual({ outcomes: ['rejected', 'fulfilled'], first: 'unused', second: 'used' });
  });
});

describe('the gate', () => {
  let gate, notes, other;
  beforeAll(async () => {
    gate = app.get(GateSessions);
    notes = await add('notes', { url: 'https://notes.example', roles: ['STAFF'] });
    other = await add('other', { url: 'https://other.example' });
  });

  const codeFor = async (username) =>
    gate.issueCode((await signIn(username)).user, notes, digestOf('this browser'), '/today');

  test('takes a code once, from its own browser at its own application', async () => {
    const code = await codeFor('member');
    expect({
      otherBrowser: await gate.redeem(notes, code, 'another browser'),
      otherApplication: await gate.redeem(other, code, 'this browser'),
      own: await gate.redeem(notes, code, 'this browser'),
      again: await gate.redeem(notes, code, 'this browser'),
    }).toEqual({
      otherBrowser: undefined,
      otherApplication: undefined,
      own: { secret: expect.any(String), returnPath: '/today' },
      again: undefined,
    });
  });

  test('gives no code to someone who may not enter', async () => {
    expect(await outcomeOf(codeFor('outsider'))).toBe('forbidden');
  });

  test('takes a cookie at one application, until its user is disabled', async () => {
    const { id } = await enrol('leaver', { roles: ['STAFF'] });
    const { secret } = await gate.redeem(notes, await codeFor('leaver'), 'this browser');
    const userAt = async (application) => (await gate.verify(application, secret))?.username;
    const before = { here: await userAt(notes), elsewhere: await userAt(other) };
    await app.get(UsersService).patch(admin, id, { enabled: false });
    expect({ ...before, onceDisabled: await userAt(notes) }).toEqual({
      here: 'leaver',
      elsewhere: undefined,
      onceDisabled: undefined,
    });
  });
});

test('a replaced signing key stays published, unless it is revoked', async () => {
  const keys = app.get(SigningKeys);
  const published = async () => (await keys.published()).map(({ id }) => id);
  const atFirst = await published();
  await keys.rotate(admin);
  const rotated = await published();
  await keys.rotate(admin, { revoke: true });
  expect({ atFirst, rotated, revoked: await published() }).toEqual({
    atFirst: [1],
    rotated: [2, 1],
    revoked: [3],
  });
});

test('an application is told of roles by groups, permissions and claims', async () => {
  await addRole('PAYER', { permissions: ['bills:pay'] });
  const { authorities, catalog } = await enrol('told', { roles: ['LEADS', 'PAYER'] });
  const byRole = ['ADMIN', 'LEADS', 'STAFF'].map((role) => ({ role, value: role }));
  const plain = await add('told-plain');
  const first = await add('told-first', { claims: { level: { byRole } }, limitGroups: true });
  const told = (application, ...scopes) =>
    rolesToldTo(application, authorities, scopes)
      .map((id) => catalog.get(id).name)
      .toSorted();
  expect({
    nothing: told(plain, 'openid'),
    groups: told(plain, 'groups'),
    permissions: told(plain, 'permissions'),
    claim: told(first, 'openid'),
    limited: told(first, 'groups'),
  }).toEqual({
    nothing: [],
    groups: ['LEADS', 'PAYER', 'STAFF'],
    permissions: ['PAYER'],
    claim: ['LEADS'],
    limited: ['LEADS', 'STAFF'],
  });
});
