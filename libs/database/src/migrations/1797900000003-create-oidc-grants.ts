import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable } from '../schema/ddl.js';

export class CreateOidcGrants1797900000003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'oidc_grants',
      `grant_id VARCHAR(64) NOT NULL, application_id BIGINT NOT NULL, user_id BIGINT NOT NULL,
      payload TEXT NOT NULL, created_at BIGINT NOT NULL,
      refreshed_at BIGINT, expires_at BIGINT NOT NULL,
      FOREIGN KEY (application_id) REFERENCES applications (id) ON DELETE CASCADE,
      FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE`,
      {
        primaryKey: 'grant_id',
        indexes: { by_user: 'user_id', by_application: 'application_id', by_end: 'expires_at' },
      },
    );
    await createTable(
      runner,
      'oidc_tokens',
      `secret_hash VARCHAR(64) NOT NULL, grant_id VARCHAR(64) NOT NULL,
      payload TEXT NOT NULL, is_consumed BOOLEAN NOT NULL, expires_at BIGINT NOT NULL,
      FOREIGN KEY (grant_id) REFERENCES oidc_grants (grant_id) ON DELETE CASCADE`,
      { primaryKey: 'secret_hash', indexes: { by_grant: 'grant_id', by_end: 'expires_at' } },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of ['oidc_tokens', 'oidc_grants']) await runner.query(`DROP TABLE ${table}`);
  }
}
