import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddEmailType1798300000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'users', 'email_type VARCHAR(64)', 'email_type_key VARCHAR(192)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'users', 'email_type', 'email_type_key');
  }
}
