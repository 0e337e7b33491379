import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable } from '../schema/ddl.js';

export class CreateDoubtfulEmails1797800000011 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'doubtful_emails',
      `user_id BIGINT NOT NULL, FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE`,
      { primaryKey: 'user_id' },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE doubtful_emails');
  }
}
