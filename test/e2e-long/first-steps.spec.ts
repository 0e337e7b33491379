import { HOUR } from '../support/client.js';
import { newClock } from '../support/clock.js';
import { addTotp, afterCode, totp } from '../support/factors.js';
import { startMailServer } from '../support/mail.js';
import { startServer } from '../support/server.js';

async function homeOf(client) {
  const { status, text } = await client.accepting('text/html').get('/');
  expect(status).toBe(200);
  const found = (pattern) => [...text.matchAll(pattern)].map(([, words]) => words);
  return {
    open: found(/<strong>([^<]+)<\/strong><\/a> <div class="hint">/g),
    done: found(/<strong>([^<]+)<\/strong><\/a> <span class="badge success">/g),
    warnings: found(/setup-warning">([^<]+)</g),
  };
}

const NOTHING = { open: [], done: [], warnings: [] };
const warningsOf = async (client, headers) => (await homeOf(client.with(headers))).warnings;
const saying = (...texts) => texts.map((text) => expect.stringContaining(text));

test('the real state ticks off each step, and the list goes away when all are done', async () => {
  const { admin, anonymous } = await startServer((await startMailServer()).settings);
  expect(await homeOf(admin)).toEqual({
    open: ['Secure your account', 'Bring in people', 'Add an application'],
    done: ['Set up mail'],
    warnings: [],
  });
  const { client: person } = await admin.enrol('dana');
  expect(await homeOf(person.with({ host: 'id.example' }))).toEqual(NOTHING);
  expect((await homeOf(admin)).done).toEqual(['Bring in people', 'Set up mail']);
  await admin.create('/applications', { name: 'wiki', url: 'https://wiki.example' });
  expect((await homeOf(admin)).open).toEqual(['Secure your account']);
  const { secret } = await addTotp(admin, '/users/1');
  expect(await homeOf(await afterCode(anonymous, 'admin', totp(secret, 1)))).toEqual(NOTHING);
});

test('two weeks after people came in, only faults are still reported', async () => {
  const clock = newClock();
  const server = await startServer({ ...clock.settings, TRUST_PROXY: '' });
  const { admin } = server;
  const remote = { host: 'id.example:8080' };
  await clock.advance(15 * 24 * HOUR, server);
  await admin.create('/users', { username: 'dana' });
  expect((await homeOf(admin)).open).toContain('Set up mail');
  expect(await warningsOf(admin, remote)).toEqual(
    saying('PUBLIC_URL is not set', 'http://id.example:8080 uses plain HTTP'),
  );

  await clock.advance(15 * 24 * HOUR, server);
  expect(await homeOf(admin)).toEqual(NOTHING);
  expect(await warningsOf(admin, remote)).toEqual(saying('PUBLIC_URL is not set'));
  expect(await warningsOf(admin, { 'x-forwarded-for': '192.0.2.1' })).toEqual(
    saying('add 127.0.0.1 to TRUST_PROXY'),
  );
});

test('a request is compared with PUBLIC_URL', async () => {
  const { admin } = await startServer({ PUBLIC_URL: 'https://id.example:8443' });
  const proxied = admin.from('192.0.2.1');
  expect(await warningsOf(proxied, { 'x-forwarded-host': 'id.example' })).toEqual([]);
  expect(await warningsOf(proxied, { host: 'upstream:8080' })).toEqual([]);
  expect(await warningsOf(proxied, { 'x-forwarded-host': 'old.example' })).toEqual(
    saying('came to old.example, but PUBLIC_URL is https://id.example:8443'),
  );
  expect(await warningsOf(admin, { host: 'id.example:8443' })).toEqual(
    saying('no X-Forwarded-For'),
  );
  expect(await warningsOf(admin, { host: 'id.example:8080' })).toEqual(
    saying('came to id.example:8080', 'no X-Forwarded-For'),
  );
});
