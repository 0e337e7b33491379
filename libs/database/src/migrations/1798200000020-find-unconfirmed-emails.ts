import type { EntityManager, MigrationInterface, QueryRunner } from 'typeorm';

const ADMIN = 1;
const BATCH_SIZE = 5000;

/**
 * Earlier versions noted only some of the emails that no admin had supplied. This notes every email
 * unless the audit trail shows that an admin, or the command, was the last to set it.
 */
export class FindUnconfirmedEmails1798200000020 implements MigrationInterface {
  up({ manager }: QueryRunner): Promise<void> {
    return this.upgradeRows(manager);
  }

  async upgradeRows(manager: EntityManager): Promise<void> {
    const givesAdmin = await givesAdminCondition(manager);
    const [{ last }] = await manager.query<[{ last: number | null }]>(
      'SELECT MAX(id) AS last FROM users',
    );
    for (let after = 0; after < (last ?? 0); after += BATCH_SIZE) {
      await manager.query(
        `REPLACE INTO doubtful_emails (user_id)
        SELECT u.id FROM users u LEFT JOIN audit_events e ON e.id = (${LAST_SETTING})
        WHERE u.id > ? AND u.id <= ? AND u.email IS NOT NULL
          AND (e.id IS NULL OR (e.actor_id IS NOT NULL
            AND NOT EXISTS (SELECT 1 FROM grants g WHERE ${givesAdmin} AND ${WAS_HELD})
            AND NOT EXISTS (
              SELECT 1 FROM past_grants g WHERE ${givesAdmin} AND ${WAS_HELD} AND g.ended_at >= e.at)))`,
        [after, after + BATCH_SIZE],
      );
    }
  }

  /** The earlier version reads the added rows as it does its own. */
  async down(): Promise<void> {}
}

/** The event that last set the email of the user `u`. Quotes within a value are escaped. */
const LAST_SETTING = `
  SELECT MAX(s.id) FROM audit_events s
  WHERE s.target_id = u.id AND s.target_type = 'user' AND s.action IN ('user.created', 'user.updated')
    AND (INSTR(s.changes, '{"email":{') > 0 OR INSTR(s.changes, ',"email":{') > 0)`;

/** The actor of `e` had the grant `g` then. A grant from before the history has a start of 0. */
const WAS_HELD = `
  g.user_id = e.actor_id AND g.started_at <= e.at AND (g.expires_at IS NULL OR g.expires_at > e.at)
  AND (g.started_at > 0 OR NOT EXISTS (
    SELECT 1 FROM audit_events later
    WHERE later.target_id = g.user_id AND later.target_type = 'user' AND later.id > e.id
      AND later.action = 'grant.created' AND later.role_ids = CONCAT(',', g.role_id, ',')))`;

/** The grant `g` is of ADMIN, or of a role that has included it ever since the event `e`. */
async function givesAdminCondition(manager: EntityManager): Promise<string> {
  const inclusions = await manager.query<{ role: number; included: number }[]>(
    'SELECT role_id AS role, included_role_id AS included FROM role_inclusions',
  );
  const edits = await manager.query<{ role: number; id: number }[]>(
    `SELECT target_id AS role, MAX(id) AS id FROM audit_events
    WHERE action = 'role.updated' AND INSTR(changes, '"includes":{') > 0 GROUP BY target_id`,
  );
  const lastEdits = new Map(edits.map(({ role, id }) => [role, id]));
  const sinceEvent = new Map([[ADMIN, 0]]);
  for (const [giver, since] of sinceEvent) {
    for (const { role, included } of inclusions) {
      if (included === giver && !sinceEvent.has(role))
        sinceEvent.set(role, Math.max(since, lastEdits.get(role) ?? 0));
    }
  }
  const cases = [...sinceEvent].map(([role, since]) => `WHEN ${role} THEN ${since}`);
  return `e.id > CASE g.role_id ${cases.join(' ')} END`;
}
