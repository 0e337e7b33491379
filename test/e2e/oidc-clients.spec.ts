// What ordinary clients send, beyond the textbook flow.
import { afterPassword } from '../support/factors.js';
import { localPart } from '../support/gate.js';
import { claimsOf, registerClient } from '../support/oidc.js';
import { startServer } from '../support/server.js';

let server, admin, anonymous, session;
beforeAll(async () => {
  server = await startServer({ PUBLIC_URL: 'https://id.example' });
  ({ admin, anonymous } = server);
  await admin.enrol('ada', { email: 'ada@example.com' });
  session = await afterPassword(anonymous, 'ada');
});

test.each([
  ['desk', 'DeskSync'],
  ['agent', 'https://agent.example/client.json'],
])('the application %s signs people in with the client id %s', async (name, clientId) => {
  const client = await registerClient(server, name, { clientId, title: `The ${name}` });
  const login = await anonymous.get(localPart(await client.authorize(anonymous)));
  expect(login.text).toContain(`to go on to The ${name}`);
  const { id_token, refresh_token } = await client.signIn(session);
  expect((await claimsOf(anonymous, id_token)).aud).toBe(clientId);
  expect((await client.refresh(refresh_token)).status).toBe(200);
  expect((await client.authorize(session, { client_id: name })).status).toBe(400);
});

test("a name cannot pass for another application's client id", async () => {
  await registerClient(server, 'first', { clientId: 'second' });
  expect((await admin.post('/applications', { name: 'second' })).body.errors).toMatchObject([
    { field: 'clientId' },
  ]);
});

test('a chosen secret replaces the generated one, outlives a PUT, and is shown nowhere', async () => {
  const [clientSecret, next] = ['a'.repeat(32), 'b'.repeat(32)];
  const client = await registerClient(server, 'chosen', { clientSecret });
  await admin.put(client.path, await admin.read(client.path));
  expect(await client.signIn(session)).toHaveProperty('access_token');
  const answer = await admin.patch(client.path, { clientSecret: next });
  expect((await client.signIn(session)).error).toBe('invalid_client');
  const events = await admin.read('/audit?size=3');
  expect(events[0].action).toBe('application.secret-replaced');
  expect(JSON.stringify([answer.body, events])).not.toMatch(/a{32}|b{32}/);
});
