import { readFileSync } from 'node:fs';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

const [IMPORTED] = JSON.parse(readFileSync('test/fixtures/password-hashes.json', 'utf8'));

test('others sign in, and get passwords, while a long guess at a costly hash is checked', async () => {
  const { admin, anonymous } = await startServer();
  await admin.post('/users/import', [
    { username: 'costly', passwordHash: `$6$rounds=656000$salt$${'a'.repeat(86)}` },
    { username: 'imported', passwordHash: IMPORTED.hash },
  ]);
  let answered = 0;
  const guesses = ['192.0.2.1', '192.0.2.2'].map((address) =>
    anonymous
      .from(address)
      .as('costly', 'x'.repeat(2048))
      .status('/me')
      .finally(() => answered++),
  );
  await until('one guess to wait for the other', async () =>
    /^rolebook_password_hashes_waiting 1$/m.test((await admin.get('/metrics')).text),
  );

  const { client } = await admin.enrol('ordinary');
  expect([
    await client.status('/me'),
    await anonymous.as('imported', IMPORTED.password).status('/me'),
    answered,
  ]).toEqual([200, 200, 0]);
  expect(await Promise.all(guesses)).toContain(401);
});
