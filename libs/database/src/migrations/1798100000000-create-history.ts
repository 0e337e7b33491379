import type { EntityManager, MigrationInterface, QueryRunner } from 'typeorm';
import {
  addColumns,
  addIndex,
  createTable,
  dropColumns,
  dropIndex,
  insertIfAbsent,
} from '../schema/ddl.js';

/** The past tables have no foreign keys: their rows outlive their users and roles. */
export class CreateHistory1798100000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'grants', 'started_at BIGINT NOT NULL DEFAULT 0');
    await addIndex(runner, 'grants', 'by_start', 'role_id, started_at');
    await createTable(
      runner,
      'past_grants',
      `user_id BIGINT NOT NULL, role_id BIGINT NOT NULL, ordinal INTEGER NOT NULL, expires_at BIGINT,
      started_at BIGINT NOT NULL, ended_at BIGINT NOT NULL`,
      {
        indexes: {
          by_role: 'role_id, user_id',
          by_end: 'role_id, ended_at',
          by_user: 'user_id',
          by_age: 'ended_at',
        },
      },
    );
    await createTable(
      runner,
      'past_users',
      'user_id BIGINT NOT NULL, username VARCHAR(254) NOT NULL, enabled BOOLEAN NOT NULL, ended_at BIGINT NOT NULL',
      { indexes: { by_user: 'user_id, ended_at', by_age: 'ended_at' } },
    );
    await createTable(
      runner,
      'past_roles',
      'role_id BIGINT NOT NULL, definition MEDIUMTEXT, ended_at BIGINT NOT NULL',
      { indexes: { by_age: 'ended_at' } },
    );
    await createTable(runner, 'history_start', 'at BIGINT NOT NULL');
    await insertIfAbsent(runner, "counters (name, value) VALUES ('history', 0)");
    await this.upgradeRows(runner.manager);
  }

  /** Nothing is known of the time before an upgrade, or before the restore of an older backup. */
  async upgradeRows(manager: EntityManager): Promise<void> {
    await manager.query('REPLACE INTO history_start (id, at) VALUES (1, ?)', [Date.now()]);
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of ['history_start', 'past_roles', 'past_users', 'past_grants'])
      await runner.query(`DROP TABLE ${table}`);
    await dropIndex(runner, 'grants', 'by_start');
    await dropColumns(runner, 'grants', 'started_at');
  }
}
