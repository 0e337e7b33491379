import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddApisAndServices1798700000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'applications',
      'audience VARCHAR(500) NULL',
      'api_ids TEXT NULL',
      'service_user_id BIGINT NULL',
      'device_flow BOOLEAN NOT NULL DEFAULT 0',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(
      runner,
      'applications',
      'audience',
      'api_ids',
      'service_user_id',
      'device_flow',
    );
  }
}
