import { setTimeout as delay } from 'node:timers/promises';
import { PASSWORD, tally, times } from '../support/client.js';
import { until } from '../support/processes.js';
import { startServer } from '../support/server.js';

let admin, anonymous, database, log, second;
beforeAll(async () => {
  ({ admin, anonymous, database, log } = await startServer());
  second = (await startServer({}, { database })).anonymous;
});

async function guess(client, username, count) {
  const responses = [];
  for (let n = 0; n < count; n++)
    responses.push(await client.as(username, `guess ${n}`).get('/me'));
  return tally(responses);
}

test('ten failures block that account at that address, on every instance, and nothing else', async () => {
  const { client } = await admin.enrol('victim');
  const here = client.from('192.0.2.1');
  expect(await here.status('/me')).toBe(200);
  expect(await guess(here, 'VICTIM', 12)).toEqual({ 401: 10, 429: 2 });
  const { status, headers } = await here.get('/me');
  expect([status, Number(headers['retry-after']) > 20]).toEqual([429, true]);
  expect(await second.as('victim').from('192.0.2.1').status('/me')).toBe(429);
  expect(await here.status('/auth/check')).toBe(401);
  expect(
    (
      await anonymous
        .from('192.0.2.1')
        .post('/login', new URLSearchParams({ username: 'victim', password: PASSWORD }))
    ).status,
  ).toBe(429);
  expect([
    await client.from('192.0.2.2').status('/me'),
    await admin.from('192.0.2.1').status('/me'),
  ]).toEqual([200, 200]);
});

test('an unknown account is blocked alike, and an IPv6 /64 is one address', async () => {
  expect(await guess(anonymous.from('2001:db8::1'), 'nobody', 10)).toEqual({ 401: 10 });
  expect(await guess(anonymous.from('2001:db8::ffff:2'), 'nobody', 1)).toEqual({ 429: 1 });
  expect(await guess(anonymous.from('2001:db8:0:1::1'), 'nobody', 1)).toEqual({ 401: 1 });
});

test.each([
  ['a port', (n) => `192.0.2.20:${50_000 + n}`],
  ['brackets and a port', (n) => `[2001:db8:20::1]:44${n}`],
  ['a zone', (n) => `fe80::1%eth0.${n}`],
  ['a trusted hop with a port', (n) => `198.51.100.${n}, 192.0.2.21, 127.0.0.1:${50_000 + n}`],
  ['no address', (n) => `198.51.100.${n}, unknown${n}`],
])('a forwarded address with %s is one address', async (name, address) => {
  const responses = [];
  for (let n = 0; n < 11; n++)
    responses.push(await anonymous.from(address(n)).as(name, 'wrong').get('/me'));
  expect(tally(responses)).toEqual({ 401: 10, 429: 1 });
});

test.each([
  ['192.0.2.30:50001', '192.0.2.30'],
  ['[2001:db8::30]:443', '2001:db8::30'],
  ['[2001:db8::31]', '2001:db8::31'],
  ['2001:db8::32', '2001:db8::32'],
  ['2001:db8::33:50001', '2001:db8::33'],
  ['198.51.100.1,192.0.2.31:1 , 127.0.0.1:2', '192.0.2.31'],
  ['192.0.2.32, unknown', '127.0.0.1'],
  ['192.0.2.256', '127.0.0.1'],
  ['', '127.0.0.1'],
])('X-Forwarded-For: %s is logged as %s', async (header, address) => {
  const { requestId } = (await anonymous.from(header).get('/me')).body;
  const line = (await log()).split('\n').find((text) => text.includes(`"${requestId}"`));
  expect(JSON.parse(line).address).toBe(address);
});

test('a success starts the count again', async () => {
  const here = admin.from('192.0.2.3');
  for (let round = 0; round < 2; round++) {
    expect([await guess(here, 'admin', 9), await here.status('/me')]).toEqual([{ 401: 9 }, 200]);
  }
});

test('parallel guesses do not slip past the limit, nor does a remembered password among them', async () => {
  const { client } = await admin.enrol('rushed');
  const here = client.from('192.0.2.4');
  await Promise.all(times(41, () => here.read('/me')));
  const guesses = times(40, (n) => here.as('rushed', `guess ${n}`).get('/me'));
  // Connections are not read in order, and a right password that came early would clear the count.
  await Promise.race(guesses);
  const responses = await Promise.all([...guesses, here.get('/me')]);
  expect(tally(responses)).toEqual({ 401: 10, 429: 31 });
});

test('nor do they on two instances at once', async () => {
  const responses = await Promise.all(
    times(60, (n) =>
      (n % 2 ? anonymous : second).from('192.0.2.5').as('admin', `guess ${n}`).get('/me'),
    ),
  );
  expect(Object.keys(tally(responses))).toEqual(['401', '429']);
  expect(tally(responses)[401]).toBeLessThanOrEqual(10);
});

test('parallel correct requests never trip it', async () => {
  const { client } = await admin.enrol('eager');
  expect(tally(await Promise.all(times(150, () => client.from('192.0.2.6').get('/me'))))).toEqual({
    200: 150,
  });
});

test('wrong current passwords count, though the password that signs them in is right', async () => {
  const { path, client } = await admin.enrol('forgetful');
  const here = client.from('192.0.2.7');
  const responses = [];
  for (let n = 0; n < 12; n++)
    responses.push(
      await here.post(`${path}/password`, {
        password: 'a new password',
        currentPassword: `guess ${n}`,
      }),
    );
  expect(tally(responses)).toEqual({ 422: 10, 429: 2 });
});

describe('with low limits', () => {
  let strict;
  beforeAll(async () => {
    strict = await startServer({
      THROTTLE_ACCOUNT_FAILURES: '2',
      THROTTLE_ADDRESS_FAILURES: '6',
      THROTTLE_FIRST_DELAY_SECONDS: '1',
    });
  });

  test('the wait grows, and ends', async () => {
    const here = strict.admin.from('192.0.2.8');
    await guess(here, 'admin', 1);
    for (const seconds of [1, 2]) {
      expect(await guess(here, 'admin', 1)).toEqual({ 401: 1 });
      expect((await here.get('/me')).headers['retry-after']).toBe(String(seconds));
      await delay(seconds * 1000);
    }
    expect(await here.status('/me')).toBe(200);
  });

  test('an address that tries many accounts is blocked, except for those who use it already', async () => {
    const { client } = await strict.admin.enrol('newcomer');
    const here = strict.admin.from('192.0.2.9');
    await here.read('/me');
    const responses = await Promise.all(times(20, (n) => here.as(`sprayed ${n}`).get('/me')));
    expect(tally(responses)[401]).toBeLessThanOrEqual(6);
    expect([
      await client.from('192.0.2.9').status('/me'),
      await here.status('/me'),
      await client.status('/me'),
    ]).toEqual([429, 200, 200]);
  });

  test('old tallies are swept away', async () => {
    const left = async () =>
      (await strict.database.query('SELECT subject FROM sign_in_failures')).length;
    expect(await left()).toBeGreaterThan(0);
    await strict.database.query('UPDATE sign_in_failures SET forget_at = 1');
    await startServer({}, strict);
    await until('the sweep', async () => (await left()) === 0);
  });
});

test('a flood is shed with 503, while returning users get through', async () => {
  const flood = Promise.all(
    times(600, (n) => anonymous.from(`2001:db8:1:${n}::1`).as('nobody', 'wrong').get('/me')),
  );
  expect(await admin.status('/auth/check')).toBe(200);
  const responses = await flood;
  expect(Object.keys(tally(responses))).toEqual(['401', '503']);
  expect(responses.find(({ status }) => status === 503).headers['retry-after']).toBe('2');
});
