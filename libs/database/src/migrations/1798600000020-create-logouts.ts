import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, addIndex, createTable, dropColumns, dropIndex } from '../schema/ddl.js';

export class CreateLogouts1798600000020 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'oidc_grants', 'told_role_ids MEDIUMTEXT', 'recheck_at BIGINT');
    await addIndex(runner, 'oidc_grants', 'by_recheck', 'recheck_at', 'recheck_at IS NOT NULL');
    await createTable(
      runner,
      'logouts',
      `id VARCHAR(32) NOT NULL, application_id BIGINT NOT NULL, user_id BIGINT NOT NULL,
       sid VARCHAR(64) NOT NULL, created_at BIGINT NOT NULL, expires_at BIGINT NOT NULL,
       attempts INTEGER NOT NULL, next_attempt_at BIGINT NOT NULL, last_error TEXT,
       FOREIGN KEY (application_id) REFERENCES applications (id) ON DELETE CASCADE`,
      {
        primaryKey: 'id',
        indexes: { by_application: 'application_id, next_attempt_at', by_due: 'next_attempt_at' },
      },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE logouts');
    await dropIndex(runner, 'oidc_grants', 'by_recheck');
    await dropColumns(runner, 'oidc_grants', 'told_role_ids', 'recheck_at');
  }
}
