import { setTimeout as delay } from 'node:timers/promises';
import { names, tally, walk } from './client.js';
import { until } from './processes.js';

const MAX_ROUNDS = 2000;
const PAUSE_MS = 25;

/**
 * Keeps two instances under writes and checks while `disturb` runs, and for a while before and
 * after. Each round makes a user with a token on one instance, and disables them there; the other
 * instance must know of each step at once.
 */
export async function expectServiceThrough(servers, disturb) {
  const responses = [];
  const [created, revoked, wrong] = [[], [], []];
  const rounds = [0, 0];
  const ending = new AbortController();

  const send = async (request) => {
    const response = await request;
    responses.push(response);
    return response;
  };
  const check = async ({ anonymous }, { username, secret }, expected) => {
    const { status } = await send(anonymous.bearing(secret).get('/auth/check'));
    if (status !== expected && status !== 503) wrong.push({ username, expected, status });
    return status === expected;
  };
  const round = async ({ admin }, other, username) => {
    const user = await send(admin.post('/users', { username }));
    if (user.status !== 201) return false;
    created.push(username);
    const token = await send(admin.post(`/users/${user.body.id}/tokens`, { name: 'script' }));
    if (token.status !== 201) return false;
    const holder = { username, secret: token.body.secret };
    await check(other, holder, 200);
    const disabled = await send(admin.patch(`/users/${user.body.id}`, { enabled: false }));
    if (disabled.status !== 200) return false;
    revoked.push(holder);
    return check(other, holder, 401);
  };
  const repeat = async (step) => {
    for (let n = 0; n < MAX_ROUNDS && !ending.signal.aborted; n++)
      await Promise.all([step(n), delay(PAUSE_MS)]);
  };
  const load = Promise.all(
    servers.flatMap((server, side) => [
      repeat(async (n) => {
        if (await round(server, servers[1 - side], `load-${side}-${n}`)) rounds[side]++;
      }),
      repeat(() => revoked.length > 0 && check(server, revoked.at(-1), 401)),
    ]),
  );
  const served = () => {
    const goals = rounds.map((count) => count + 10);
    return until('both instances to serve', () => goals.every((goal, n) => rounds[n] >= goal));
  };
  try {
    await served();
    await disturb();
    await served();
  } finally {
    ending.abort();
    await load;
  }

  expect(wrong).toEqual([]);
  expect(['200', '201', '401', '503']).toEqual(
    expect.arrayContaining(Object.keys(tally(responses))),
  );
  for (const server of servers) {
    const stored = names(await walk(server.admin, '/users?size=200'));
    expect(created.filter((username) => !stored.includes(username))).toEqual([]);
    for (const holder of revoked) expect(await check(server, holder, 401)).toBe(true);
    expect([server.run.code, await server.anonymous.status('/health')]).toEqual([undefined, 200]);
  }
}
