import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable, insertIfAbsent } from '../schema/ddl.js';

export class CreateRecentChanges1797700000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'recent_changes',
      'stamp VARCHAR(32) NOT NULL, history TEXT NOT NULL',
    );
    await insertIfAbsent(runner, "recent_changes (id, stamp, history) VALUES (1, 'first', '[]')");
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE recent_changes');
  }
}
