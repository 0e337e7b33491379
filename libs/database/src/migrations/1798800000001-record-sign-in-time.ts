import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class RecordSignInTime1798800000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'sessions', 'signed_in_at BIGINT');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'sessions', 'signed_in_at');
  }
}
