import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddApprovers1798100000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'roles',
      'approvers_id BIGINT',
      'max_hours INTEGER NOT NULL DEFAULT 24',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'roles', 'approvers_id', 'max_hours');
  }
}
