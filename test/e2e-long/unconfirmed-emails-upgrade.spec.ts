import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { newDatabase } from '../support/database.js';
import { releasedDatabase } from '../support/release.js';
import { rolebook, startServer } from '../support/server.js';

async function unconfirmedIn(database) {
  const { admin } = await startServer({}, { database });
  const users = (await admin.read('/users?size=100')).filter(({ email }) => email);
  return Object.fromEntries(users.map((user) => [user.username, user.hasUnconfirmedEmail]));
}

test('an upgrade and a restore find the emails that no admin supplied', async () => {
  const { admin, database, run, command } = await startServer();
  const add = (client, username) => client.enrol(username, { email: `${username}@example.com` });
  const promote = ({ path }) => admin.create(`${path}/roles`, { role: 'ADMIN' });
  await admin.create('/roles', { name: 'DESK', permissions: ['users:write'] });
  await admin.create('/roles', { name: 'ROOT', includes: ['ADMIN'] });
  const rising = await admin.create('/roles', { name: 'RISING', permissions: ['users:write'] });
  const desk = await admin.enrol('desk', { role: 'DESK' });

  await admin.patch('/users/1', { email: 'admin@example.com' });
  await desk.client.patch((await add(admin, 'byAdmin')).path, { firstName: ',"email":{' });
  await admin.patch((await add(desk.client, 'byDesk')).path, { firstName: 'Kim' });
  await admin.patch((await add(desk.client, 'replaced')).path, { email: 'new@example.com' });
  await add((await admin.enrol('heir', { role: 'ROOT' })).client, 'byIncludedAdmin');
  await add((await admin.enrol('riser', { role: 'RISING' })).client, 'beforeInclusion');
  await admin.patch(`/roles/${rising.id}`, { includes: ['ADMIN'] });
  const former = await admin.enrol('former', { role: 'ADMIN' });
  await add(former.client, 'byFormerAdmin');
  await admin.patch(former.path, { roles: ['DESK'] });
  await add(former.client, 'afterDemotion');
  for (const username of ['own', 'ownBeforeHistory']) {
    const user = await admin.enrol(username, { role: 'DESK' });
    await user.client.patch(user.path, { email: `${username}@example.com` });
    await promote(user);
    if (username === 'ownBeforeHistory')
      await database.query(`UPDATE grants SET started_at = 0 WHERE user_id = ${user.id}`);
  }
  const purged = await add(admin, 'purged');
  await run.stop();

  await database.query(`DELETE FROM audit_events WHERE target_id = ${purged.id}`);
  await database.query('DELETE FROM doubtful_emails');
  await database.query("DELETE FROM migrations WHERE name LIKE 'FindUnconfirmedEmails%'");
  const file = join(tempFolder(), 'backup');
  await command(['backup', file]);
  const copy = await newDatabase();
  await rolebook(['restore', file], { DATABASE_URL: copy.url }).ended;

  const expected = {
    admin: false,
    byAdmin: false,
    replaced: false,
    byIncludedAdmin: false,
    byFormerAdmin: false,
    byDesk: true,
    beforeInclusion: true,
    afterDemotion: true,
    own: true,
    ownBeforeHistory: true,
    purged: true,
  };
  expect({
    upgraded: await unconfirmedIn(database),
    restored: await unconfirmedIn(copy),
  }).toEqual({ upgraded: expected, restored: expected });
});

test('the emails that an admin supplied in version 0.1 stay confirmed', async () => {
  const states = Object.values(await unconfirmedIn(await releasedDatabase('release-0.1')));
  expect(new Set(states)).toEqual(new Set([false]));
});
