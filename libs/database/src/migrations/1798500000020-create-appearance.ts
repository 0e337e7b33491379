import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable } from '../schema/ddl.js';

export class CreateAppearance1798500000020 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'appearance',
      'name VARCHAR(60) NOT NULL, accent_color VARCHAR(7), language VARCHAR(64) NOT NULL',
    );
    await createTable(
      runner,
      'images',
      `name VARCHAR(32) NOT NULL, application_id BIGINT, type VARCHAR(32) NOT NULL,
       digest VARCHAR(16) NOT NULL, content MEDIUMTEXT NOT NULL,
       FOREIGN KEY (application_id) REFERENCES applications (id) ON DELETE CASCADE`,
      { primaryKey: 'name' },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of ['images', 'appearance']) await runner.query(`DROP TABLE ${table}`);
  }
}
