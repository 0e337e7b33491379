import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable, insertIfAbsent } from '../schema/ddl.js';

export class CreateApplications1797900000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'applications',
      `name VARCHAR(63) NOT NULL UNIQUE, title VARCHAR(100) NOT NULL, url VARCHAR(2000),
      requires_second_factor BOOLEAN NOT NULL, redirect_uris MEDIUMTEXT NOT NULL,
      post_logout_redirect_uris MEDIUMTEXT NOT NULL, is_public BOOLEAN NOT NULL, secret_hash VARCHAR(64)`,
    );
    await createTable(
      runner,
      'application_roles',
      `application_id BIGINT NOT NULL, role_id BIGINT NOT NULL,
      FOREIGN KEY (application_id) REFERENCES applications (id) ON DELETE CASCADE,
      FOREIGN KEY (role_id) REFERENCES roles (id)`,
      { primaryKey: 'application_id, role_id', indexes: { by_role: 'role_id' } },
    );
    await insertIfAbsent(runner, "counters (name, value) VALUES ('applications', 0)");
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of ['application_roles', 'applications'])
      await runner.query(`DROP TABLE ${table}`);
  }
}
