import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable, insertIfAbsent } from '../schema/ddl.js';

export class CreateProviders1798800000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'providers',
      `name VARCHAR(63) NOT NULL UNIQUE, title VARCHAR(100) NOT NULL, enabled BOOLEAN NOT NULL,
       kind VARCHAR(16) NOT NULL, issuer VARCHAR(500) NOT NULL, client_id VARCHAR(255) NOT NULL,
       client_secret TEXT NOT NULL, domains TEXT NOT NULL, organization VARCHAR(100),
       create_users BOOLEAN NOT NULL, role_ids TEXT NOT NULL, group_role_ids MEDIUMTEXT NOT NULL,
       trusts_second_factor BOOLEAN NOT NULL`,
    );
    await createTable(
      runner,
      'identities',
      `user_id BIGINT NOT NULL, provider_id BIGINT NOT NULL, subject VARCHAR(255) NOT NULL,
       subject_hash VARCHAR(64) NOT NULL, label VARCHAR(255), created_at BIGINT NOT NULL,
       last_used_at BIGINT, UNIQUE (provider_id, subject_hash), UNIQUE (user_id, provider_id),
       FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE,
       FOREIGN KEY (provider_id) REFERENCES providers (id) ON DELETE CASCADE`,
    );
    await insertIfAbsent(
      runner,
      "counters (name, value) VALUES ('providers', 0), ('identities', 0)",
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE identities');
    await runner.query('DROP TABLE providers');
    await runner.query("DELETE FROM counters WHERE name IN ('providers', 'identities')");
  }
}
