// Loaded into a server with --import. It prints a line for each statement that the server sends.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const { DeadlineQueryRunner } =
    await import('../../dist/libs/database/src/mysql/mysql.query-runner.js');
  const { SqliteQueryRunner } =
    await import('../../dist/libs/database/src/sqlite/sqlite.query-runner.js');
  for (const { prototype } of [DeadlineQueryRunner, SqliteQueryRunner]) {
    const { query } = prototype;
    prototype.query = function (sql, ...rest) {
      console.log(`SQL ${this.lane} ${sql.replace(/\s+/g, ' ').trim()}`);
      return query.call(this, sql, ...rest);
    };
  }
}
