import type { MigrationInterface, QueryRunner } from 'typeorm';
import { createTable, insertIfAbsent } from '../schema/ddl.js';

export class CreateLinksAndOutbox1797800000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await createTable(
      runner,
      'password_links',
      `user_id BIGINT NOT NULL,
      purpose VARCHAR(16) NOT NULL,
      issuer_id BIGINT,
      secret_hash VARCHAR(64) UNIQUE,
      expires_at BIGINT NOT NULL,
      FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE`,
      { indexes: { by_user: 'user_id', by_end: 'expires_at' } },
    );
    await createTable(
      runner,
      'outbox',
      `recipient VARCHAR(254) NOT NULL,
      subject VARCHAR(254) NOT NULL,
      body TEXT NOT NULL,
      link_id BIGINT,
      created_at BIGINT NOT NULL,
      expires_at BIGINT NOT NULL,
      attempts INTEGER NOT NULL,
      next_attempt_at BIGINT NOT NULL,
      last_error TEXT,
      FOREIGN KEY (link_id) REFERENCES password_links (id) ON DELETE CASCADE`,
      { indexes: { by_link: 'link_id', by_turn: 'next_attempt_at' } },
    );
    await insertIfAbsent(
      runner,
      "counters (name, value) VALUES ('password_links', 0), ('outbox', 0)",
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE outbox');
    await runner.query('DROP TABLE password_links');
  }
}
