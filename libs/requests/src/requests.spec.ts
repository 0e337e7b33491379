import { HOUR_MS, RolesService, UsersService } from '@rolebook/directory';
import { outcomeOf, startServices } from '../../../test/support/services.js';
import { newRequest, RequestReader, RequestsModule, RequestsService, stateOf } from './index.js';

let app, admin, addRole, enrol, requests, approver, bystander, prod;
beforeAll(async () => {
  ({ app, admin, addRole, enrol } = await startServices(RequestsModule));
  requests = app.get(RequestsService);
  await addRole('LEADS');
  prod = await addRole('PROD', { approvers: 'LEADS', maxHours: 8 });
  approver = await enrol('approver', { roles: ['LEADS'] });
  bystander = await enrol('bystander');
});

const ask = async (user, fields = {}) =>
  (
    await requests.ask(
      user,
      newRequest.parse({ role: 'PROD', hours: 2, reason: 'An outage', ...fields }),
    )
  ).request;
const take = async (user, { id }, step) => (await requests.take(user, id, step, {})).request;
const grantOf = async ({ id }) =>
  (await app.get(UsersService).get(admin, id)).grants.find(({ roleId }) => roleId === prod.id);

test('an approval grants the role for the hours asked, counted from the decision', async () => {
  const user = await enrol('approved');
  const request = await ask(user);
  expect({ state: stateOf(request), grant: await grantOf(user) }).toEqual({
    state: 'pending',
    grant: undefined,
  });
  const decided = await take(approver, request, 'approve');
  expect(decided).toMatchObject({ outcome: 'approved', deciderName: 'approver' });
  expect(await grantOf(user)).toMatchObject({ expiresAt: decided.decidedAt + 2 * HOUR_MS });
});

test('an approval never shortens a grant', async () => {
  const user = await enrol('holder');
  const { decidedAt } = await take(approver, await ask(user, { hours: 8 }), 'approve');
  await take(approver, await ask(user, { hours: 1 }), 'approve');
  expect(await grantOf(user)).toMatchObject({ expiresAt: decidedAt + 8 * HOUR_MS });
});

test('a denial grants nothing, and is final', async () => {
  const user = await enrol('denied');
  const request = await ask(user);
  expect({
    state: stateOf(await take(approver, request, 'deny')),
    laterApproval: await outcomeOf(take(admin, request, 'approve')),
    grant: await grantOf(user),
  }).toEqual({ state: 'denied', laterApproval: 'conflict', grant: undefined });
});

test('a request needs a role with approvers, keeps to its hours, and is made once', async () => {
  const user = await enrol('eager');
  expect({
    noApprovers: await outcomeOf(ask(user, { role: 'LEADS' })),
    unknownRole: await outcomeOf(ask(user, { role: 'NOWHERE' })),
    tooLong: await outcomeOf(ask(user, { hours: 9 })),
    longest: await outcomeOf(ask(user, { hours: 8 })),
    again: await outcomeOf(ask(user)),
  }).toEqual({
    noApprovers: 'invalid',
    unknownRole: 'invalid',
    tooLong: 'invalid',
    longest: 'done',
    again: 'conflict',
  });
});

test('only another approver decides, and only the person who asked withdraws', async () => {
  const lead = await enrol('lead', { roles: ['LEADS'] });
  const request = await ask(lead);
  expect({
    ownApproval: await outcomeOf(take(lead, request, 'approve')),
    bystandersApproval: await outcomeOf(take(bystander, request, 'approve')),
    adminsWithdrawal: await outcomeOf(take(admin, request, 'withdraw')),
    ownWithdrawal: await outcomeOf(take(lead, request, 'withdraw')),
  }).toEqual({
    ownApproval: 'forbidden',
    bystandersApproval: 'forbidden',
    adminsWithdrawal: 'forbidden',
    ownWithdrawal: 'done',
  });
});

test('an approval follows the role and the user as they are by then', async () => {
  const role = await addRole('BILLING', { approvers: 'LEADS', maxHours: 8 });
  const tooLong = await ask(await enrol('patient'), { role: 'BILLING', hours: 8 });
  await app.get(RolesService).patch(admin, role.id, { maxHours: 4 });
  const leaver = await enrol('leaver');
  const ofLeaver = await ask(leaver);
  await app.get(UsersService).patch(admin, leaver.id, { enabled: false });
  expect({
    overNewLimit: await outcomeOf(take(approver, tooLong, 'approve')),
    ofDisabledUser: await outcomeOf(take(approver, ofLeaver, 'approve')),
    denial: await outcomeOf(take(approver, ofLeaver, 'deny')),
  }).toEqual({ overNewLimit: 'conflict', ofDisabledUser: 'conflict', denial: 'done' });
});

test('a request is read by the person who asked, by approvers and by admins', async () => {
  const user = await enrol('reader');
  const { id } = await ask(user);
  const readBy = (actor) => outcomeOf(app.get(RequestReader).get(actor, id));
  expect({
    own: await readBy(user),
    approver: await readBy(approver),
    admin: await readBy(admin),
    bystander: await readBy(bystander),
  }).toEqual({ own: 'done', approver: 'done', admin: 'done', bystander: 'forbidden' });
});
