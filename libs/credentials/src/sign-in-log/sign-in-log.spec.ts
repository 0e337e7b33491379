import { Database } from '@rolebook/database';
import { startServices } from '../../../../test/support/services.js';
import { CredentialsModule } from '../credentials.module.js';
import { SignInLog } from './sign-in-log.js';

let database, log;
beforeAll(async () => {
  const { app } = await startServices(CredentialsModule);
  [database, log] = [app.get(Database), app.get(SignInLog)];
});

const totalsOf = async (outcome) =>
  (
    await database.reader.query(
      'SELECT COUNT(*) AS entries, SUM(attempts) AS attempts FROM sign_ins WHERE outcome = ?',
      [outcome],
    )
  )[0];

test('a flood between two saves makes a bounded number of entries, and is counted in full', async () => {
  for (let id = 1; id <= 5000; id++) {
    const attempt = { visitor: { address: `address ${id}` }, user: { id, username: `user${id}` } };
    log.record('failed', attempt, 'wrong-credentials');
  }
  await log.flush();
  const { entries, attempts } = await totalsOf('failed');
  expect(attempts).toBe(5000);
  // One more for each clock hour that the flood touched.
  expect([401, 402]).toContain(entries);
});

test('entries that the database did not take are saved later, once', async () => {
  const rename = (from, to) =>
    database.write(({ manager }) => manager.query(`ALTER TABLE ${from} RENAME TO ${to}`));
  await rename('sign_ins', 'away');
  log.record('refused', { visitor: { address: '192.0.2.1' } }, 'application-needs-role');
  await log.flush();
  await rename('away', 'sign_ins');
  await log.flush();
  await log.flush();
  expect(await totalsOf('refused')).toEqual({ entries: 1, attempts: 1 });
});
