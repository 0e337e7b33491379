import { PERMISSION } from './dataset.js';
import { get, loadOf, medians, send } from './load.js';
import { atMost, decimal, printTable, whole } from './report.js';
import { ADMIN, filledRolebook } from './rolebook.js';

const IMPORTED = 100_000;

/** Deleting a role puts a grant of each of its members into the history. */
async function reviewLoads({ url, importedAt }) {
  const before = new Date().toISOString();
  await send('DELETE', `${url}/roles/203?members=revoke`, ADMIN);
  const questions = {
    'a role, now': ['role=ROLE-196', 20],
    'a permission that all 200 roles give, now': [`permission=${PERMISSION}`, 20],
    'a role, in the past': [`role=ROLE-196&at=${before}`, 20],
    'that permission, in the past': [`permission=${PERMISSION}&at=${before}`, 20],
    'that permission, before the import': [`permission=${PERMISSION}&at=${importedAt}`, 0],
  };
  const loads = {};
  for (const [what, [query, count]] of Object.entries(questions)) {
    const path = `/access?${query}`;
    if ((await get(url + path, ADMIN))._embedded.holders.length !== count)
      throw new Error(`${path} did not find ${count} holders.`);
    const load = loadOf(url, [[path, ADMIN]]);
    loads[what] = (run) => load({ ...run, connections: 1 });
  }
  return loads;
}

/** It changes the servers' data, so it comes after the tables that read that. */
export async function reviewGrowth(name, servers, options) {
  const loads = [];
  for (const server of servers) loads.push(await reviewLoads(server));
  const questions = Object.keys(loads[0]);
  const results = await medians(
    Object.fromEntries(
      questions.flatMap((what) => loads.map((own, n) => [`${n} ${what}`, own[what]])),
    ),
    options,
  );
  printTable(
    `The first page of /access: ${name}, mean latency in ms on one connection`,
    ['Question', ...servers.map(({ users }) => whole(users)), 'Ratio'],
    questions.map((what) => {
      const times = servers.map((_, n) => 1000 / results[`${n} ${what}`].rate);
      return [what, ...times.map(decimal), times.length > 1 ? atMost(times[1] / times[0], 2) : ''];
    }),
  );
}

/** Against a build that keeps no history, each time into a new database. */
export async function importBeside(name, baseline, newDatabase, { rounds }) {
  let count = 0;
  const importBy = (checkout) => async () => {
    const { importing, stop } = await filledRolebook(
      await newDatabase(`import${++count}`),
      IMPORTED,
      checkout,
    );
    await stop();
    return { rate: 1 / importing.seconds };
  };
  const { ours, theirs } = await medians(
    { ours: importBy('.'), theirs: importBy(baseline) },
    { rounds, warmsUp: false },
  );
  printTable(
    `An import of ${whole(IMPORTED)} users: ${name}, seconds`,
    ['Rolebook', 'That build', 'Ratio'],
    [[decimal(1 / ours.rate), decimal(1 / theirs.rate), atMost(theirs.rate / ours.rate, 1.33)]],
  );
}
