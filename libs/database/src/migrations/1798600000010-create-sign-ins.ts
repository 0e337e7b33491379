import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable } from '../schema/ddl.js';

export class CreateSignIns1798600000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'sign_ins',
      `at BIGINT NOT NULL,
      outcome VARCHAR(16) NOT NULL,
      reason VARCHAR(64),
      user_id BIGINT,
      username VARCHAR(255),
      application_id BIGINT,
      application_name VARCHAR(255),
      application_title VARCHAR(255),
      methods VARCHAR(64) NOT NULL,
      address VARCHAR(64),
      user_agent VARCHAR(255),
      redirect_uri VARCHAR(500),
      attempts BIGINT NOT NULL`,
      {
        indexes: {
          by_time: 'at',
          by_outcome: 'outcome, at',
          by_user: 'user_id, at',
          by_application: 'application_id, at',
        },
      },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE sign_ins');
  }
}
