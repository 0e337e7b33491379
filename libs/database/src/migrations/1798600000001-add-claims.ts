import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddClaims1798600000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'applications',
      'claims MEDIUMTEXT NULL',
      'limit_groups BOOLEAN NOT NULL DEFAULT 0',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'applications', 'claims', 'limit_groups');
  }
}
