// Loaded into a server with --import. It kills the process just before the second statement that
// starts with KILL_AT, so that the first has run and its transaction is open.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const { DeadlineQueryRunner } =
    await import('../../dist/libs/database/src/mysql/mysql.query-runner.js');
  const { SqliteQueryRunner } =
    await import('../../dist/libs/database/src/sqlite/sqlite.query-runner.js');
  let seen = 0;
  for (const { prototype } of [DeadlineQueryRunner, SqliteQueryRunner]) {
    const { query } = prototype;
    prototype.query = function (sql, ...rest) {
      if (sql.startsWith(process.env.KILL_AT) && ++seen === 2) process.kill(process.pid, 'SIGKILL');
      return query.call(this, sql, ...rest);
    };
  }
}
