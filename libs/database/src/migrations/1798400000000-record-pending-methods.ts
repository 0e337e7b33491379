import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class RecordPendingMethods1798400000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'pending_sign_ins', "methods VARCHAR(64) NOT NULL DEFAULT 'pwd'");
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'pending_sign_ins', 'methods');
  }
}
