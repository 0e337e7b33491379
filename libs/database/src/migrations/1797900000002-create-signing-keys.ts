import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable, insertIfAbsent } from '../schema/ddl.js';

export class CreateSigningKeys1797900000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'signing_keys',
      'private_key TEXT NOT NULL, created_at BIGINT NOT NULL, retired_at BIGINT',
    );
    await insertIfAbsent(runner, "counters (name, value) VALUES ('signing_keys', 0)");
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE signing_keys');
  }
}
