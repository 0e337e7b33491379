import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class RecordApplicationMethods1798800000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'oidc_grants', "methods VARCHAR(32) NOT NULL DEFAULT ''");
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'oidc_grants', 'methods');
  }
}
