import { fieldsAtFault, FORMS, HOUR, inMs, names, tally, times, walk } from '../support/client.js';
import { startServer } from '../support/server.js';

let admin, database;
beforeAll(async () => ({ admin, database } = await startServer()));

test('a role whose third user has a taken email leaves nothing behind', async () => {
  await admin.create('/users', { email: 'taken@example.com' });
  const everything = () =>
    Promise.all(['/users', '/roles', '/audit'].map((path) => walk(admin, path)));
  const before = await everything();
  const users = [
    { username: 'one' },
    { username: 'two' },
    { username: 'three', email: 'TAKEN@example.com' },
  ];
  expect(fieldsAtFault(await admin.post('/roles', { name: 'TEAM', users }))).toEqual([
    409,
    'users[2].email',
  ]);
  expect(await everything()).toEqual(before);
});

test('of fifty parallel writes, exactly the acknowledged ones are kept', async () => {
  const write = (n) =>
    admin.post('/roles', {
      name: `par-${n}`,
      users: [{ username: `par-${n}` }, ...(n % 2 ? [{ username: 'admin' }] : [])],
    });
  const responses = await Promise.all(times(50, write));
  expect(responses.map(({ status }) => status)).toEqual(times(50, (n) => (n % 2 ? 409 : 201)));
  const kept = times(25, (n) => `par-${2 * n}`).toSorted();
  expect(names(await walk(admin, '/roles?q=par-')).toSorted()).toEqual(kept);
  expect(names(await walk(admin, '/users?q=par-')).toSorted()).toEqual(kept);
});

test('of users that are created together, a refused one leaves the others whole', async () => {
  const create = (n) =>
    admin.post('/users', {
      username: n % 5 === 4 ? 'admin' : `together-${n}`,
      roles: [{ name: `together-${n % 2}`, description: 'Made by the first who names it' }],
    });
  expect(tally(await Promise.all(times(30, create)))).toEqual({ 201: 24, 409: 6 });
  const created = (await walk(admin, '/audit')).flatMap(({ action, target }) =>
    action === 'user.created' ? target.name : [],
  );
  const users = names(await walk(admin, '/users?q=together-')).toSorted();
  expect([users.length, users]).toEqual([
    24,
    created.filter((name) => name.startsWith('together-')).toSorted(),
  ]);
  expect(await walk(admin, '/roles?q=together-')).toHaveLength(2);
});

test('twenty parallel creates of one username give one 201', async () => {
  const responses = await Promise.all(
    times(20, (n) => admin.post('/users', { username: n % 2 ? 'Twin' : 'twin' })),
  );
  expect(tally(responses)).toEqual({ 201: 1, 409: 19 });
});

describe('the last admin', () => {
  test('cannot be lost by any route, whatever lesser admins there are', async () => {
    await admin.create('/roles', { name: 'ROOT', includes: ['ADMIN'] });
    await admin.create('/users', { username: 'no password', role: 'ADMIN' });
    await admin.enrol('disabled', { role: 'ADMIN', enabled: false });
    await admin.enrol('indirect', { role: 'ROOT' });
    await admin.enrol('passing', { roles: [{ name: 'ADMIN', expiresAt: inMs(HOUR) }] });
    const responses = [
      await admin.delete('/users/1'),
      await admin.delete('/users/1/roles/1'),
      await admin.patch('/users/1', { enabled: false }),
      await admin.patch('/users/1', { role: 'USER' }),
      await admin.put('/users/1', { username: 'admin', roles: ['ROOT'] }),
      await admin.post('/users/1/roles', { role: 'ADMIN', expiresAt: inMs(HOUR) }),
      await admin.post('/users/import?existing=update', 'username,enabled\nadmin,no'),
    ];
    expect(tally(responses)).toEqual({ 409: 7 });
    expect(await admin.read('/me')).toMatchObject({ enabled: true, role: { name: 'ADMIN' } });
  });

  test('is offered for deletion or revocation only once there is another', async () => {
    const forms = admin.accepting(FORMS);
    const offers = async () => [
      'delete' in (await forms.read('/users/1'))._templates,
      'delete' in (await forms.read('/users'))._embedded.users[0]._templates,
      'delete' in (await forms.patch('/users/1', {})).body._templates,
      'revoke' in ((await forms.read('/users/1/roles/1'))._templates ?? {}),
    ];
    expect(await offers()).toEqual([false, false, false, false]);
    expect(await admin.status('/users/1/delete')).toBe(409);
    const deputy = await admin.enrol('deputy', { role: 'ADMIN' });
    expect(await offers()).toEqual([true, true, true, true]);
    expect((await admin.delete(deputy.path)).status).toBe(204);
  });

  test('remains when two admins demote each other at once, on two instances', async () => {
    const second = await startServer({}, { database });
    const rival = await admin.enrol('rival', { role: 'ADMIN' });
    const pair = [
      { client: admin, path: '/users/1' },
      { client: second.anonymous.as('rival'), path: rival.path },
    ];
    await pair[1].client.read('/me');
    for (let round = 0; round < 10; round++) {
      const responses = await Promise.all(
        pair.map(({ client }, n) => client.patch(pair[1 - n].path, { role: 'USER' })),
      );
      const checks = await Promise.all(
        pair.map(({ client }) => client.status('/auth/check?role=ADMIN')),
      );
      expect([tally(responses)[200], checks.toSorted()]).toEqual([1, [200, 403]]);
      const winner = checks.indexOf(200);
      await pair[winner].client.patch(pair[1 - winner].path, { role: 'ADMIN' });
    }
  });
});
