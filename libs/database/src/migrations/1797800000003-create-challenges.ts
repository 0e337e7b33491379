import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable } from '../schema/ddl.js';

export class CreateChallenges1797800000003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'server_keys',
      'name VARCHAR(32) NOT NULL, secret VARCHAR(255) NOT NULL',
      { primaryKey: 'name' },
    );
    await createTable(
      runner,
      'spent_challenges',
      'challenge VARCHAR(128) NOT NULL, expires_at BIGINT NOT NULL',
      { primaryKey: 'challenge' },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of ['spent_challenges', 'server_keys'])
      await runner.query(`DROP TABLE ${table}`);
  }
}
