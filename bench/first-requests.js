import { until } from '../test/support/processes.js';
import { PERMISSION } from './dataset.js';
import { medians, onePassOf } from './load.js';
import { atLeast, decimal, printTable, whole } from './report.js';
import { readSql, runSql } from './sql.js';
import { DAY_MS } from './tokens.js';

const WRITTEN_WITHIN_MS = 5000;

/** A first request has its user's `lastSeenAt` and its token's `lastUsedAt` written. */
export async function firstRequests(name, { url, databaseUrl, users, tokens }, options) {
  const check = `/auth/check?permission=${PERMISSION}`;
  const pass = onePassOf(
    url,
    tokens.map((secret) => [check, { authorization: `Bearer ${secret}` }]),
  );
  async function lastSeen(time) {
    await runSql(databaseUrl, `UPDATE access_tokens SET last_used_at = ${time}`);
    await runSql(
      databaseUrl,
      `UPDATE users SET last_seen_at = ${time} WHERE id IN (SELECT user_id FROM access_tokens)`,
    );
  }
  async function areWritten(since) {
    const [{ n }] = await readSql(
      databaseUrl,
      `SELECT COUNT(*) AS n FROM access_tokens t JOIN users u ON u.id = t.user_id
        WHERE t.last_used_at >= ${since} AND u.last_seen_at >= ${since}`,
    );
    return n === tokens.length;
  }
  const passes = {
    async first() {
      const since = Date.now();
      await lastSeen(since - DAY_MS / 12);
      const result = await pass();
      const end = performance.now();
      await until('every use to be written', () => areWritten(since), WRITTEN_WITHIN_MS);
      return { ...result, lag: (performance.now() - end) / 1000 };
    },
    // Last, since it leaves the callers as the other tables expect them.
    async seen() {
      await lastSeen(Date.now() + DAY_MS);
      return pass();
    },
  };
  const { first, seen } = await medians(passes, options);
  printTable(
    `One check from each of ${whole(tokens.length)} callers: ${name}, ${whole(users)} users, requests a second`,
    ['The first of the hour', 'Already seen', 'Ratio', 'Seconds more until all were written'],
    [
      [
        whole(first.rate),
        whole(seen.rate),
        atLeast(first.rate / seen.rate, name === 'SQLite' && 0.9),
        decimal(first.lag),
      ],
    ],
  );
}
