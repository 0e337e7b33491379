import type { MigrationInterface, QueryRunner } from 'typeorm';
import { addColumns, addIndex, createTable, dropColumns, dropIndex } from '../schema/ddl.js';

export class ScheduleMail1798200000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await addColumns(
      runner,
      'outbox',
      "kind VARCHAR(16) NOT NULL DEFAULT 'notice'",
      'refused_at BIGINT',
    );
    await runner.query("UPDATE outbox SET kind = 'invitation' WHERE link_id IS NOT NULL");
    await addIndex(runner, 'outbox', 'by_kind', 'kind, next_attempt_at');
    await createTable(
      runner,
      'outbox_pause',
      'failures INTEGER NOT NULL, ends_at BIGINT NOT NULL, reason TEXT NOT NULL',
    );
    await createTable(
      runner,
      'mail_counts',
      'name VARCHAR(64) NOT NULL, mails INTEGER NOT NULL, expires_at BIGINT NOT NULL',
      { primaryKey: 'name', indexes: { by_end: 'expires_at' } },
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE mail_counts');
    await runner.query('DROP TABLE outbox_pause');
    await dropIndex(runner, 'outbox', 'by_kind');
    await dropColumns(runner, 'outbox', 'kind', 'refused_at');
  }
}
