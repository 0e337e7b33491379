import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, dropColumns } from '../schema/ddl.js';

export class AddUserLanguage1798500000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(runner, 'users', 'language VARCHAR(64)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropColumns(runner, 'users', 'language');
  }
}
