import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable, insertIfAbsent } from '../schema/ddl.js';

export class CreateAccessRequests1798100000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'access_requests',
      `user_id BIGINT NOT NULL, role_id BIGINT NOT NULL, hours INTEGER NOT NULL, reason TEXT NOT NULL,
      created_at BIGINT NOT NULL, outcome VARCHAR(16), decider_id BIGINT, decider_name VARCHAR(254),
      decided_at BIGINT, comment TEXT,
      FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE,
      FOREIGN KEY (role_id) REFERENCES roles (id) ON DELETE CASCADE`,
      {
        indexes: {
          by_user: 'user_id, created_at',
          by_role: 'role_id',
          by_outcome: 'outcome, created_at',
        },
      },
    );
    await insertIfAbsent(runner, "counters (name, value) VALUES ('access_requests', 0)");
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE access_requests');
  }
}
