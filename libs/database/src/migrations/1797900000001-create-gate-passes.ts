import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable } from '../schema/ddl.js';

export class CreateGatePasses1797900000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'gate_passes',
      `secret_hash VARCHAR(64) NOT NULL, application_id BIGINT NOT NULL, session_hash VARCHAR(64) NOT NULL,
      state VARCHAR(64), return_path TEXT, created_at BIGINT NOT NULL,
      FOREIGN KEY (application_id) REFERENCES applications (id) ON DELETE CASCADE,
      FOREIGN KEY (session_hash) REFERENCES sessions (secret_hash) ON DELETE CASCADE`,
      {
        primaryKey: 'secret_hash',
        indexes: { by_session: 'session_hash', by_application: 'application_id' },
      },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE gate_passes');
  }
}
