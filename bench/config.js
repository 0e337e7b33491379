import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { succeed } from '../test/support/processes.js';
import { person, roles } from './dataset.js';
import { medians, send } from './load.js';
import { atMost, printTable, whole } from './report.js';
import { ADMIN, commandIn, startRolebook } from './rolebook.js';
import { folder } from './workspace.js';

const SIZES = [
  { roleCount: 200, users: 10_000 },
  { roleCount: 2000, users: 100_000 },
];
const JSON_ADMIN = { ...ADMIN, accept: 'application/json' };

/** Fills a server, and gives a measurement of a plan that swaps a permission in every role. */
async function planOn(databaseUrl, { roleCount, users }) {
  const { url, env } = await startRolebook(databaseUrl);
  await send('PUT', `${url}/config`, JSON_ADMIN, { roles: roles(roleCount) });
  const file = join(folder, 'members.csv');
  const rows = Array.from({ length: users }, (_, n) => person(n, roleCount)).map(
    ({ username, roles: held }) => `${username},"${held}"`,
  );
  writeFileSync(file, ['username,roles', ...rows].join('\n'));
  await succeed(process.execPath, [commandIn('.'), 'import', file], { cwd: folder, env });
  const document = {
    roles: roles(roleCount).map((role, n) => ({ ...role, permissions: [`area${n}:visit`] })),
  };
  return async () => {
    const start = performance.now();
    const { access } = await send('POST', `${url}/config/plan`, JSON_ADMIN, document);
    const rate = 1000 / (performance.now() - start);
    if (!access.some(({ lost }) => lost === users)) throw new Error('The plan missed some users.');
    return { rate };
  };
}

/** On servers of its own, since the number of roles grows too. */
export async function planGrowth(name, newDatabase, options) {
  const plans = {};
  for (const size of SIZES)
    plans[size.users] = await planOn(await newDatabase(`config${size.users}`), size);
  const results = await medians(plans, options);
  const [small, large] = SIZES.map(({ users }) => 1000 / results[users].rate);
  printTable(
    `A plan that changes every user's access: ${name}, in ms`,
    [
      ...SIZES.map(({ roleCount, users }) => `${whole(roleCount)} roles, ${whole(users)} users`),
      'Ratio',
    ],
    [[whole(small), whole(large), atMost(large / small, 12)]],
  );
}
