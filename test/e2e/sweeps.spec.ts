import { afterPassword } from '../support/factors.js';
import { beginEntry, enterGate } from '../support/gate.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

test('sweeps take ended codes, half-done sign-ins and challenges, and leave what is live', async () => {
  const { admin, anonymous, database } = await startServer();
  const count = async (rows) => (await database.query(`SELECT 1 FROM ${rows}`)).length;
  await admin.create('/applications', { name: 'wiki', url: 'https://wiki.example' });
  await admin.enrol('ada');
  const session = await afterPassword(anonymous, 'ada');
  const visitor = await enterGate(anonymous, session, 'wiki');
  await beginEntry(anonymous, session, 'wiki');
  await database.query('UPDATE gate_passes SET created_at = 1');
  await beginEntry(anonymous, session, 'wiki');
  const now = Date.now();
  await database.query(
    `INSERT INTO pending_sign_ins (secret_hash, user_id, password_version, expires_at)
    VALUES ('ended', 1, 0, ${now - 1000}), ('live', 1, 0, ${now + 300_000})`,
  );
  await database.query(
    `INSERT INTO spent_challenges (challenge, expires_at)
    VALUES ('ended', ${now - 301_000}), ('just ended', ${now - 1000})`,
  );
  const left = () =>
    Promise.all(['gate_passes', 'pending_sign_ins', 'spent_challenges'].map(count));
  expect(await left()).toEqual([3, 2, 2]);

  await startServer({}, { database });
  await until('the sweep', async () => (await left()).join() === '2,1,1');
  expect([
    await count('gate_passes WHERE state IS NOT NULL AND created_at > 1'),
    await count("pending_sign_ins WHERE secret_hash = 'live'"),
    await count("spent_challenges WHERE challenge = 'just ended'"),
    await visitor.status('/auth/check?app=wiki'),
  ]).toEqual([1, 1, 1, 200]);
});
