import { comparePairs } from './comparisons.js';
import { LIMIT_SECONDS, medians, send, wrk } from './load.js';
import { printTable, whole } from './report.js';
import { ADMIN } from './rolebook.js';
import { readSql } from './sql.js';

const REQUEST = 'POST /users, with no password';

async function creationLoad({ url, databaseUrl }) {
  const { username } = await send('POST', `${url}/users`, ADMIN, { username: 'first.creation' });
  if (username !== 'first.creation') throw new Error('The answer to a creation is wrong.');
  const count = async () => (await readSql(databaseUrl, 'SELECT COUNT(*) AS n FROM users'))[0].n;
  let runs = 0;
  return async ({ seconds }) => {
    const before = await count();
    const args = [`run${++runs}`, seconds, ADMIN.authorization];
    const result = await wrk('creations', url, args, { seconds: seconds + LIMIT_SECONDS }, [201]);
    const added = (await count()) - before;
    if (added !== result.statuses[201])
      throw new Error(`${result.statuses[201]} creations added ${added} users.`);
    return result;
  };
}

export async function creations(name, server, baseline, options) {
  const title = `Durable writes on 16 connections: ${name}, ${whole(server.users)} users`;
  const ours = await creationLoad(server);
  if (baseline) {
    const pair = [REQUEST, ours, await creationLoad(baseline), name === 'SQLite' && 3];
    return comparePairs(title, 'That build', options, [pair]);
  }
  const results = await medians({ [REQUEST]: ours }, options);
  printTable(
    `${title}, requests a second`,
    ['Request', 'Rolebook'],
    [[REQUEST, whole(results[REQUEST].rate)]],
  );
}
