import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/cleanup.js';
import { newDatabase } from '../support/database.js';
import { addTotp, afterCode, totp } from '../support/factors.js';
import { rolebook, startServer } from '../support/server.js';

const ENCRYPTION_KEY = 'a key of more than thirty-two characters';
const refused = (cause) => ({
  code: 1,
  stderr: expect.stringContaining(`ENCRYPTION_KEY ${cause}`),
});

test('a key that is set later encrypts the seeds, and then no start or restore goes without it', async () => {
  const plain = await startServer();
  const { client, path } = await plain.admin.enrol('sealed');
  const { secret } = await addTotp(client, path);
  await plain.run.stop();
  const sealed = await startServer({ ENCRYPTION_KEY }, plain);
  const file = join(tempFolder(), 'backup');
  await sealed.command(['backup', file]);
  expect(readFileSync(file, 'utf8')).not.toContain(secret);
  expect(await plain.command(['serve'])).toMatchObject(refused('is missing'));

  const database = await newDatabase();
  const restore = (key) =>
    rolebook(['restore', file], { DATABASE_URL: database.url, ENCRYPTION_KEY: key }).ended;
  expect(await restore(`${ENCRYPTION_KEY}!`)).toMatchObject(refused('is not the key'));
  expect((await restore(ENCRYPTION_KEY)).code).toBe(0);
  const { anonymous } = await startServer({ ENCRYPTION_KEY }, { database });
  expect(await anonymous.as('sealed').status('/me')).toBe(401);
  expect(await (await afterCode(anonymous, 'sealed', totp(secret, 1))).status('/me')).toBe(200);
});
