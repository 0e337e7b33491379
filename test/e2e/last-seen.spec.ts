import { HOUR, inMs, names, PASSWORD, times } from '../support/client.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let admin, anonymous, database;
beforeAll(async () => ({ admin, anonymous, database } = await startServer()));

test('any credential counts as being seen, with no event and no cause for a 412', async () => {
  const uses = {
    basic: ({ client }) => client.get('/auth/check'),
    form: ({ username }) => anonymous.post('/login', { username, password: PASSWORD }),
    token: ({ token }) => anonymous.bearing(token.secret).get('/me'),
  };
  for (const [name, use] of Object.entries(uses)) {
    const user = await admin.enrol(name);
    const token = await admin.create(`${user.path}/tokens`, { name });
    await anonymous.as(name, 'wrong password').get('/me');
    const { body, headers } = await admin.get(user.path);
    const events = await admin.read('/audit');
    expect(body.lastSeenAt).toBeNull();
    await use({ ...user, token });
    expect(await admin.read('/audit')).toEqual(events);
    const saved = await admin
      .with({ 'if-match': headers.etag })
      .put(user.path, { ...body, mobile: '1' });
    expect([saved.status, Date.parse(saved.body.lastSeenAt) > Date.parse(body.createdAt)]).toEqual([
      200,
      true,
    ]);
  }
});

test('notSeenSince finds those seen earlier or never', async () => {
  await admin.create('/users', { username: 'never' });
  const { client } = await admin.enrol('away');
  await database.query(
    `UPDATE users SET last_seen_at = ${Date.now() - 48 * HOUR} WHERE username = 'away'`,
  );
  const unseen = async () => names(await admin.read(`/users?notSeenSince=${inMs(-24 * HOUR)}`));
  expect(await unseen()).toEqual(['never', 'away']);
  await client.read('/me');
  expect(await unseen()).toEqual(['never']);
});

test("an admin's home page counts them but for newcomers, and those with no second factor", async () => {
  await admin.create('/users', { username: 'newcomer' });
  await database.query(
    `UPDATE users SET created_at = ${Date.now() - 92 * 24 * HOUR} WHERE username IN ('never', 'away')`,
  );
  const { text } = await admin.accepting('text/html').get('/');
  const [, path, count] = /href="([^"]*)"[^>]*><strong>(\d+)<\/strong>Not seen for 90 days/.exec(
    text,
  );
  expect([count, names(await admin.read(path.replaceAll('&amp;', '&')))]).toEqual(['1', ['never']]);
  expect(text).toContain('<strong>7</strong>With no second factor');
});

test('a crowd of first callers is seen within seconds, though none waits for that', async () => {
  await admin.post('/users/import', `username\n${times(80, (n) => `crowd-${n}`).join('\n')}`);
  const crowd = await admin.read('/users?q=crowd-&size=100');
  const tokens = await Promise.all(
    crowd.map(({ id }) => admin.create(`/users/${id}/tokens`, { name: 't' })),
  );
  await Promise.all(tokens.map(({ secret }) => anonymous.bearing(secret).read('/me')));
  const unseen = `/users?q=crowd-&notSeenSince=${inMs(-HOUR)}`;
  await until('all to be seen', async () => (await admin.read(unseen)).length === 0, 10_000);
  expect(tokens).toHaveLength(80);
});
