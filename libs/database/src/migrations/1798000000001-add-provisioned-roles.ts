import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddProvisionedRoles1798000000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'roles',
      'provisioned BOOLEAN NOT NULL DEFAULT 0',
      'external_id VARCHAR(254)',
      'group_name VARCHAR(256)',
      'group_name_key VARCHAR(768)',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(
      runner,
      'roles',
      'provisioned',
      'external_id',
      'group_name',
      'group_name_key',
    );
  }
}
