import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, createTable, dropColumns, insertIfAbsent } from '../schema/ddl.js';

export class CreateFactors1797800000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const owner = 'FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE';
    await addColumns(runner, 'roles', 'requires_second_factor BOOLEAN NOT NULL DEFAULT 0');
    await addColumns(runner, 'users', 'has_second_factor BOOLEAN NOT NULL DEFAULT 0');
    await createTable(
      runner,
      'factors',
      `user_id BIGINT NOT NULL, type VARCHAR(16) NOT NULL, name VARCHAR(100) NOT NULL,
      confirmed BOOLEAN NOT NULL, seed VARCHAR(255), passkey TEXT, passkey_hash VARCHAR(64) UNIQUE,
      counter BIGINT NOT NULL, created_at BIGINT NOT NULL, last_used_at BIGINT, ${owner}`,
      { indexes: { by_user: 'user_id' } },
    );
    await createTable(
      runner,
      'recovery_codes',
      `user_id BIGINT NOT NULL, code_hash VARCHAR(64) NOT NULL, ${owner}`,
      { primaryKey: 'user_id, code_hash' },
    );
    await createTable(
      runner,
      'code_failures',
      `user_id BIGINT NOT NULL, failures INTEGER NOT NULL, blocked_until BIGINT NOT NULL, ${owner}`,
      { primaryKey: 'user_id' },
    );
    await createTable(
      runner,
      'pending_sign_ins',
      `secret_hash VARCHAR(64) NOT NULL, user_id BIGINT NOT NULL,
      password_version INTEGER NOT NULL, expires_at BIGINT NOT NULL, ${owner}`,
      { primaryKey: 'secret_hash', indexes: { by_user: 'user_id' } },
    );
    await insertIfAbsent(runner, "counters (name, value) VALUES ('factors', 0)");
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of ['pending_sign_ins', 'code_failures', 'recovery_codes', 'factors'])
      await runner.query(`DROP TABLE ${table}`);
    await dropColumns(runner, 'users', 'has_second_factor');
    await dropColumns(runner, 'roles', 'requires_second_factor');
  }
}
