import { fieldsAtFault } from '../support/client.js';
import { startServer } from '../support/server.js';

let server, admin;
beforeAll(async () => {
  server = await startServer({ PUBLIC_URL: 'https://id.example' });
  ({ admin } = server);
});

async function add(name: string, fields: object = {}): Promise<string> {
  const { id } = await admin.create('/applications', { name, ...fields });
  return `/applications/${id}`;
}

async function lastUpdate(): Promise<object> {
  const events = await admin.read('/audit?size=3');
  return events.find(({ action }) => action === 'application.updated').changes;
}

test('PUT leaves the fields alone, and null clears them', async () => {
  const { id } = await admin.create('/users', { username: 'kept' });
  const fields = { audience: 'urn:kept', apis: ['kept'], serviceUser: id, deviceFlow: true };
  const path = await add('kept', { ...fields, serviceUser: 'KEPT' });
  await admin.put(path, {});
  expect(await admin.read(path)).toMatchObject(fields);
  await admin.patch(path, { audience: null, serviceUser: null });
  expect(await admin.read(path)).toMatchObject({ audience: null, apis: [], serviceUser: null });
});

test('no audience is a client id, whichever comes first', async () => {
  await add('first-api', { audience: 'urn:an-api' });
  await add('second-client', { clientId: 'urn:a-client' });
  const refused = (fields) =>
    admin.post('/applications', { name: 'clash', ...fields }).then(fieldsAtFault);
  expect(await refused({ clientId: 'urn:an-api' })).toEqual([409, 'clientId']);
  expect(await refused({ audience: 'urn:a-client' })).toEqual([409, 'audience']);
  expect(await refused({ audience: 'urn:own', clientId: 'urn:own' })).toEqual([409, 'audience']);
});

test('bad values are refused by field', async () => {
  await add('taken', { audience: 'https://taken.example' });
  await add('plain');
  await admin.create('/users', { username: 'robot' });
  const refused: [object, number, string][] = [
    [{ audience: 'orders' }, 422, 'audience'],
    [{ audience: 'https://a.example/#b' }, 422, 'audience'],
    [{ audience: `urn:${'a'.repeat(497)}` }, 422, 'audience'],
    [{ audience: 'HTTPS://Taken.example:443/' }, 409, 'audience'],
    [{ apis: ['taken', 'plain'] }, 422, 'apis[1]'],
    [{ apis: ['missing'] }, 422, 'apis[0]'],
    [{ serviceUser: 999 }, 422, 'serviceUser'],
    [{ serviceUser: 'admin' }, 422, 'serviceUser'],
    [{ serviceUser: 'robot', public: true }, 422, 'serviceUser'],
  ];
  for (const [fields, status, field] of refused) {
    const response = await admin.post('/applications', { name: 'bad', ...fields });
    expect([fields, fieldsAtFault(response)]).toEqual([fields, [status, field]]);
  }
});

test('an API that ends leaves its clients, and does not come back', async () => {
  const first = await add('first', { audience: 'urn:first' });
  const second = await add('second', { audience: 'urn:second' });
  const client = await add('client', { apis: ['second', 'first'] });
  await admin.delete(first);
  expect(await lastUpdate()).toEqual({ apis: { from: ['first', 'second'], to: ['second'] } });
  await add('first', { audience: 'urn:first' });
  await admin.patch(second, { audience: null });
  await admin.patch(second, { audience: 'urn:second' });
  expect(await admin.read(client)).toMatchObject({ apis: [] });
});

test('deleting the service user clears the field, and is audited', async () => {
  const { id } = await admin.create('/users', { username: 'nightly' });
  const path = await add('nightly', { serviceUser: id });
  await admin.delete(`/users/${id}`);
  expect(await admin.read(path)).toMatchObject({ serviceUser: null });
  expect(await lastUpdate()).toEqual({ serviceUser: { from: id, to: null } });
});
