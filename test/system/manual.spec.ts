import { readFileSync } from 'node:fs';
import { PASSWORD } from '../support/client.js';
import { succeed } from '../support/processes.js';
import { recipe } from '../support/proxies.js';
import { startServer } from '../support/server.js';

const jsonIn = (file) => JSON.parse(/```json\n(.*?)```/s.exec(readFileSync(file, 'utf8'))[1]);

test("the manual's response of the root is the real one", async () => {
  const { admin } = await startServer({ PUBLIC_URL: 'http://127.0.0.1:8080' });
  expect(await admin.read('/')).toEqual(jsonIn('docs/api.md'));
});

test('the worked example of access gives what the manual says', async () => {
  const { url } = await startServer();
  const output = await succeed('bash', ['-ec', recipe('access.md', 'An example')], {
    env: { ROLEBOOK: url, PASSWORD },
  });
  expect(JSON.parse(output).permissions).toEqual(jsonIn('docs/access.md'));
});

test('the worked example of a request gives what the manual says', async () => {
  const { url } = await startServer();
  const output = await succeed('bash', ['-ec', recipe('requests.md', 'An example')], {
    env: { ROLEBOOK: url, PASSWORD },
  });
  const [{ user, expiresAt }, other] = JSON.parse(output);
  expect([
    user.username,
    Math.round((Date.parse(expiresAt) - Date.now()) / 3_600_000),
    other,
  ]).toEqual(['dana', 2, undefined]);
});
