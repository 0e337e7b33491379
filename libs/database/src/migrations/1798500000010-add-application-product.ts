import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddApplicationProduct1798500000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'applications', 'product VARCHAR(63) NULL');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'applications', 'product');
  }
}
