import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class DescribeSessions1797800000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'sessions',
      'id BIGINT NOT NULL DEFAULT 0',
      'address VARCHAR(64)',
      'user_agent VARCHAR(255)',
      "methods VARCHAR(32) NOT NULL DEFAULT 'pwd'",
    );
    await runner.query('UPDATE sessions SET id = created_at WHERE id = 0');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'sessions', 'id', 'address', 'user_agent', 'methods');
  }
}
