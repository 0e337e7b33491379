import { person, spread } from './dataset.js';
import { get, medians, oneByOne, send } from './load.js';
import { atMost, decimal, printTable, whole } from './report.js';
import { ADMIN, filledRolebook } from './rolebook.js';
import { runSql } from './sql.js';

const SIZES = [10_000, 100_000];
const LARGE_PUT = 20_000;
/** Those who are left out of the group, to be added. */
const OUTSIDERS = 200;

const refs = (first, count) =>
  Array.from({ length: count }, (_, n) => ({ value: String(first + n + 2) }));
const changeOf = (op, value) => ({ Operations: [{ op, path: 'members', value }] });

async function scimLoads({ url, databaseUrl, users }) {
  const { secret } = await send('POST', `${url}/connections/scim`, ADMIN, { username: 'scim' });
  const headers = { authorization: `Bearer ${secret}` };
  const base = `${url}/scim/v2`;
  await runSql(databaseUrl, "UPDATE users SET external_id = CONCAT('external-', id)");
  const group = `${base}/Groups/${(await send('POST', `${base}/Groups`, headers, { displayName: 'Everyone' })).id}`;
  const members = users - OUTSIDERS;
  const started = performance.now();
  await send('PUT', group, headers, { members: refs(OUTSIDERS, Math.min(members, LARGE_PUT)) });
  const putSeconds = (performance.now() - started) / 1000;
  for (let n = LARGE_PUT; n < members; n += LARGE_PUT)
    await send(
      'PATCH',
      group,
      headers,
      changeOf('add', refs(OUTSIDERS + n, Math.min(LARGE_PUT, members - n))),
    );

  const some = spread(5000, users);
  const lookUp = (filterFor) =>
    oneByOne(async (count) => {
      const filter = filterFor(some[count % some.length]);
      const { totalResults } = await get(
        `${base}/Users?${new URLSearchParams({ filter })}`,
        headers,
      );
      if (totalResults !== 1) throw new Error(`${filter} found ${totalResults} users.`);
    });
  const addOne = async () => {
    const start = performance.now();
    for (const member of refs(0, OUTSIDERS))
      await send('PATCH', group, headers, changeOf('add', [member]));
    const rate = OUTSIDERS / ((performance.now() - start) / 1000);
    await send('PATCH', group, headers, changeOf('remove', refs(0, OUTSIDERS)));
    return { rate };
  };
  const loads = {
    'a lookup by userName': lookUp((n) => `userName eq "${person(n).username}"`),
    'a lookup by externalId': lookUp((n) => `externalId eq "external-${n + 2}"`),
    'adding one member': addOne,
  };
  return { loads, putSeconds };
}

/** On servers of its own, since a group of everyone would change the other tables' data. */
export async function scimGrowth(name, newDatabase, options) {
  const servers = [];
  for (const users of SIZES)
    servers.push(await scimLoads(await filledRolebook(await newDatabase(`scim${users}`), users)));
  const requests = Object.keys(servers[0].loads);
  const results = await medians(
    Object.fromEntries(
      requests.flatMap((request) =>
        servers.map(({ loads }, n) => [`${n} ${request}`, loads[request]]),
      ),
    ),
    options,
  );
  printTable(
    `SCIM: ${name}, mean latency in ms on one connection, by users and members`,
    ['Request', ...SIZES.map(whole), 'Ratio'],
    requests.map((request) => {
      const [small, large] = SIZES.map((_, n) => 1000 / results[`${n} ${request}`].rate);
      return [request, decimal(small), decimal(large), atMost(large / small, 1.5)];
    }),
  );
  console.log(
    `\nA PUT that gives a group ${whole(LARGE_PUT)} members took ${decimal(servers[1].putSeconds)} seconds.`,
  );
}
