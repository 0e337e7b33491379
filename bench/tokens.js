import { hash, randomBytes } from 'node:crypto';
import { runSql } from './sql.js';

export const DAY_MS = 24 * 60 * 60 * 1000;

/** A token for each of the users, by SQL: through the API each would be a commit of its own. */
export async function insertTokens(databaseUrl, userIds) {
  const secrets = userIds.map(() => `rbk_${randomBytes(32).toString('base64url')}`);
  const now = Date.now();
  // Used "tomorrow", or whichever server was seeded first would pay alone for noting each use.
  const rows = userIds.map(
    (id, n) =>
      `(${n + 1}, ${id}, 'bench', '${hash('sha256', secrets[n], 'base64url')}', 0, ${now}, ${now + DAY_MS})`,
  );
  const sql = `INSERT INTO access_tokens
    (id, user_id, name, secret_hash, read_only, created_at, last_used_at) VALUES ${rows.join()}`;
  await runSql(databaseUrl, sql);
  return secrets;
}
