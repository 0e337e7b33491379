import { Throttled } from '@rolebook/directory';
import { TOTP } from 'otpauth';
import { PASSWORD } from '../../../test/support/client.js';
import { BROWSER, outcomeOf, startServices } from '../../../test/support/services.js';
import {
  BrowserSignIn,
  CodeVerifier,
  CredentialsModule,
  FactorsService,
  PasswordLinksService,
  PasswordService,
  PendingSignIns,
  sessionQuery,
  SessionsService,
  SessionVerifier,
  TokensService,
  TokenVerifier,
} from './index.js';

const NEW_PASSWORD = 'another long one';

let app, admin, enrol, enterPassword, signIn, verify, stranger;
beforeAll(async () => {
  ({ app, admin, enrol, enterPassword, signIn, verify } = await startServices(CredentialsModule));
  stranger = await enrol('stranger');
});

const nameOf = async (user) => (await user)?.username;
const userOfSession = (secret) => nameOf(app.get(SessionVerifier).verify(secret));

describe('a password', () => {
  const change = (caller, { id }, input) =>
    outcomeOf(
      app
        .get(PasswordService)
        .change(caller, id, { password: NEW_PASSWORD, ...input }, BROWSER.address),
    );

  test('is changed by its owner only with the current one, and not by a stranger', async () => {
    const user = await enrol('changer');
    expect({
      byStranger: await change(stranger, user),
      withNone: await change(user, user),
      withWrong: await change(user, user, { currentPassword: 'a wrong guess' }),
      withCurrent: await change(user, user, { currentPassword: PASSWORD }),
    }).toEqual({
      byStranger: 'forbidden',
      withNone: 'invalid',
      withWrong: 'invalid',
      withCurrent: 'done',
    });
  });

  test('that an admin replaces stops working, and its sessions end', async () => {
    const user = await enrol('replaced');
    const { secret } = await signIn('replaced');
    await change(admin, user);
    expect({
      oldPassword: await nameOf(verify('replaced')),
      newPassword: await nameOf(verify('replaced', NEW_PASSWORD)),
      session: await userOfSession(secret),
    }).toEqual({ oldPassword: undefined, newPassword: 'replaced', session: undefined });
  });

  test('is blocked after ten wrong guesses, for that account alone', async () => {
    await enrol('guessed');
    for (let n = 0; n < 10; n++) expect(await verify('guessed', `guess ${n}`)).toBeUndefined();
    expect({
      guessed: await verify('guessed').catch((error) => error),
      other: await nameOf(verify('stranger')),
    }).toEqual({ guessed: expect.any(Throttled), other: 'stranger' });
  });
});

describe('a token', () => {
  const issue = (caller, { id }, fields) =>
    app.get(TokensService).issue(caller, id, { name: 'script', ...fields });
  const callerOf = ({ secret }) => app.get(TokenVerifier).verify(secret);

  test('stands for its owner until it is revoked', async () => {
    const user = await enrol('scripter');
    const issued = await issue(user, user);
    const revokeBy = (caller) =>
      outcomeOf(app.get(TokensService).revoke(caller, user.id, issued.token.id));
    expect({
      strangerRevokes: await revokeBy(stranger),
      asBearer: await nameOf(callerOf(issued)),
      asOwnPassword: await nameOf(verify('scripter', issued.secret)),
      asAnothersPassword: await nameOf(verify('stranger', issued.secret)),
      ownerRevokes: await revokeBy(user),
      afterwards: await nameOf(callerOf(issued)),
    }).toEqual({
      strangerRevokes: 'forbidden',
      asBearer: 'scripter',
      asOwnPassword: 'scripter',
      asAnothersPassword: undefined,
      ownerRevokes: 'done',
      afterwards: undefined,
    });
  });

  test('that is read-only cannot write', async () => {
    const user = await enrol('reader');
    const issued = await issue(user, user, { readOnly: true });
    const revoked = app.get(TokensService).revoke(await callerOf(issued), user.id, issued.token.id);
    expect(await outcomeOf(revoked)).toBe('forbidden');
  });
});

test('ending one session leaves the others', async () => {
  const { id } = await enrol('traveller');
  const [phone, laptop] = [await signIn('traveller'), await signIn('traveller')];
  const sessions = app.get(SessionsService);
  const { page } = await sessions.list(laptop.user, id, sessionQuery.parse({}));
  const endPhoneBy = (caller) => outcomeOf(sessions.end(caller, id, page.items[0].id));
  expect({
    byStranger: await endPhoneBy(stranger),
    byOwner: await endPhoneBy(laptop.user),
    phone: await userOfSession(phone.secret),
    laptop: await userOfSession(laptop.secret),
  }).toEqual({ byStranger: 'forbidden', byOwner: 'done', phone: undefined, laptop: 'traveller' });
});

test('a password link works once, and a newer one replaces it', async () => {
  const { id } = await enrol('forgetful');
  const links = app.get(PasswordLinksService);
  const issueBy = async (caller) => (await links.issue(caller, id, {})).url.slice(-43);
  const use = (secret) => outcomeOf(links.use(secret, NEW_PASSWORD, BROWSER.address));
  const [older, newer] = [await issueBy(admin), await issueBy(admin)];
  expect({
    issuedByStranger: await outcomeOf(issueBy(stranger)),
    older: await use(older),
    newer: await use(newer),
    again: await use(newer),
    signsIn: await nameOf(verify('forgetful', NEW_PASSWORD)),
  }).toEqual({
    issuedByStranger: 'forbidden',
    older: 'not-found',
    newer: 'done',
    again: 'not-found',
    signsIn: 'forgetful',
  });
});

test('with a second factor, a sign-in takes a code, and each recovery code works once', async () => {
  const { id } = await enrol('careful');
  const { user } = await signIn('careful');
  const factors = app.get(FactorsService);
  const { factor, setup } = await factors.addTotp(user, id, {});
  const code = new TOTP({ secret: setup.secret }).generate();
  const { recoveryCodes } = await factors.confirm(user, id, factor.id, { code });

  async function signInWith(typed) {
    const { pending } = await enterPassword('careful');
    const proof = await app
      .get(CodeVerifier)
      .prove(await app.get(PendingSignIns).find(pending), typed, BROWSER);
    return app.get(BrowserSignIn).advance(proof, BROWSER);
  }
  expect({
    passwordAlone: await enterPassword('careful'),
    spentCode: await outcomeOf(signInWith(code)),
    recoveryCode: await signInWith(recoveryCodes[0]),
    spentRecoveryCode: await outcomeOf(signInWith(recoveryCodes[0])),
  }).toEqual({
    passwordAlone: { pending: expect.any(String) },
    spentCode: 'invalid',
    recoveryCode: { session: expect.any(String) },
    spentRecoveryCode: 'invalid',
  });
});
