import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable } from '../schema/ddl.js';

export class CreateDeviceCodes1798700000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'device_codes',
      `secret_hash VARCHAR(64) NOT NULL, user_code_hash VARCHAR(64) NOT NULL UNIQUE,
       application_id BIGINT NOT NULL, address VARCHAR(64) NOT NULL, network VARCHAR(64) NOT NULL,
       request TEXT NOT NULL, verdict TEXT, polled_at BIGINT NOT NULL, expires_at BIGINT NOT NULL,
       FOREIGN KEY (application_id) REFERENCES applications (id) ON DELETE CASCADE`,
      { primaryKey: 'secret_hash', indexes: { by_application: 'application_id, network' } },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE device_codes');
  }
}
