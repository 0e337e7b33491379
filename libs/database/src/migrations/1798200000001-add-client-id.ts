import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddClientId1798200000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'applications', "client_id VARCHAR(255) NOT NULL DEFAULT ''");
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'applications', 'client_id');
  }
}
