import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddPasswordVersion1797700000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    if (await runner.hasColumn('users', 'password_version')) return;
    await runner.query('ALTER TABLE users ADD password_version INTEGER NOT NULL DEFAULT 0');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE users DROP COLUMN password_version');
  }
}
