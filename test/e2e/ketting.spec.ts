import { basicAuth, Client } from 'ketting';
import { PASSWORD, times } from '../support/client.js';
import { startServer } from '../support/server.js';

test('Ketting runs the directory from its root URL, by links and actions alone', async () => {
  const { url } = await startServer();
  const client = new Client(url);
  client.use(basicAuth('admin', PASSWORD));
  const root = client.go();
  const act = async (resource, name, fields = {}) =>
    (await resource.refresh()).action(name).submit(fields);
  const only = async (rel, variables) => {
    const search = await root.follow(rel).follow('search', variables);
    await search.refresh();
    const found = await search.followAll(rel);
    expect(found).toHaveLength(1);
    return found[0];
  };
  const [users, roles] = [await root.follow('users'), await root.follow('roles')];

  await act(roles, 'create', { name: 'PILOT', permissions: ['plane:fly'] });
  await act(users, 'create', { username: 'amelia', password: 'ten thousand feet', enabled: false });
  const [role, user] = [
    await only('roles', { name: 'pilot' }),
    await only('users', { username: 'amelia' }),
  ];

  await act(user, 'grant', { role: 'PILOT' });
  await act(user, 'update', { firstName: 'Amelia' });
  await act(user, 'change-password', { password: 'another altitude' });
  await act(role, 'update', { description: 'Flies' });
  expect((await user.refresh()).data).toMatchObject({
    firstName: 'Amelia',
    enabled: false,
    roles: [{ name: 'USER' }, { name: 'PILOT' }],
  });
  expect((await role.refresh()).data).toMatchObject({
    description: 'Flies',
    permissions: ['plane:fly'],
  });

  await act(user, 'update', { enabled: true });
  const [holder] = await role.follow('access').followAll('holders');
  expect((await holder.get()).data).toMatchObject({ user: { username: 'amelia' }, via: ['PILOT'] });

  const grants = await user.follow('roles').followAll('roles');
  await act(grants[1], 'revoke');
  expect((await user.refresh()).data.roles).toHaveLength(1);

  const crew = times(48, (n) => `crew${n}`);
  for (const username of crew) await act(users, 'create', { username });
  const seen = [];
  for (
    let page = await users.refresh();
    page;
    page = page.links.has('next') && (await page.follow('next').get())
  ) {
    for (const item of page.followAll('users')) seen.push((await item.get()).data.username);
  }
  expect(seen).toEqual(['admin', 'amelia', ...crew]);

  for (const resource of [user, role]) {
    await act(resource, 'delete');
    await expect(resource.refresh()).rejects.toMatchObject({ status: 404 });
  }
});
