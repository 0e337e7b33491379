import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddLastSeen1797800000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'users', 'last_seen_at BIGINT');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'users', 'last_seen_at');
  }
}
